import type { Point, Rect } from './layout.js';

/** How the drawing lies on the canvas: scaled by `zoom`, and then moved by `x` and `y` pixels. */
export interface Camera extends Point {
  readonly zoom: number;
}

export const LEAST_ZOOM = 0.05;
export const MOST_ZOOM = 3;

const LARGEST_FIT = 1.35;
const EDGE = 16;

/** Shows all of a drawing, in the middle. */
export function fitted({ x, y, width, height }: Rect, canvas: HTMLElement): Camera {
  const { clientWidth, clientHeight } = canvas;
  const zoom = Math.min(LARGEST_FIT, clientWidth / width, clientHeight / height) || 1;
  return {
    zoom,
    x: (clientWidth - width * zoom) / 2 - x * zoom,
    y: (clientHeight - height * zoom) / 2 - y * zoom,
  };
}

/** Zooms by a factor, about a point of the canvas that stays where it is. */
export function zoomed(camera: Camera, factor: number, about: Point): Camera {
  const zoom = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, camera.zoom * factor));
  const kept = (axis: 'x' | 'y'): number =>
    about[axis] - ((about[axis] - camera[axis]) * zoom) / camera.zoom;
  return { zoom, x: kept('x'), y: kept('y') };
}

export function panned(camera: Camera, by: Point): Camera {
  return { ...camera, x: camera.x + by.x, y: camera.y + by.y };
}

/** Moves as little as brings a box into sight. */
export function revealing(camera: Camera, box: Rect, canvas: HTMLElement): Camera {
  const { zoom } = camera;
  const within = (offset: number, start: number, size: number, room: number): number =>
    Math.max(EDGE - start * zoom, Math.min(offset, room - EDGE - (start + size) * zoom));
  return {
    zoom,
    x: within(camera.x, box.x, box.width, canvas.clientWidth),
    y: within(camera.y, box.y, box.height, canvas.clientHeight),
  };
}
