import {
  type DOMAttributes,
  type KeyboardEvent,
  type PointerEvent,
  type RefObject,
  useEffect,
  useRef,
} from 'react';
import { type Camera, panned, revealing, zoomed } from './camera.js';
import type { Box, Point } from './layout.js';

/** A press that moves less than this is a click. */
const SLOP = 4;
const KEY_STEP = 10;
const LONG_STEPS = 5;
const WHEEL_ZOOM = 0.005;
const ARROWS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface Scene {
  readonly canvas: RefObject<HTMLElement | null>;
  readonly boxes: readonly Box[];
  readonly camera: Camera;
  look(change: (camera: Camera) => Camera): void;
  onMove(box: Box, to: Point): void;
  onDrop(box: Box, at: Point): void;
}

/** A press, on a box as it then lay or on the ground. */
interface Press {
  readonly start: Point;
  readonly box: Box | undefined;
  hasMoved: boolean;
  to?: Point;
}

function onCanvas(canvas: Element, event: { clientX: number; clientY: number }): Point {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The canvas's handlers. A pointer or the arrows move a box or the view; two fingers or Ctrl and the wheel zoom. */
export function useGestures(scene: Scene): DOMAttributes<HTMLElement> {
  const { canvas, boxes, camera, look, onMove, onDrop } = scene;
  const pointers = useRef(new Map<number, Point>()).current;
  const press = useRef<Press>(undefined);
  const boxAt = ({ target }: { target: EventTarget }): Box | undefined => {
    const name = (target as Element).closest('[data-model]')?.getAttribute('data-model');
    return boxes.find(({ shape }) => shape.name === name);
  };
  const reveal = (box: Box): void =>
    look((now) => revealing(now, box, canvas.current as HTMLElement));

  useEffect(() => {
    const element = canvas.current as HTMLElement;
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const { deltaX, deltaY, ctrlKey, metaKey } = event;
      const about = onCanvas(element, event);
      if (ctrlKey || metaKey) look((now) => zoomed(now, Math.exp(-deltaY * WHEEL_ZOOM), about));
      else look((now) => panned(now, { x: -deltaX, y: -deltaY }));
    };
    // React listens passively, and so could not keep the browser from zooming the page.
    element.addEventListener('wheel', onWheel, { passive: false });
    return () => element.removeEventListener('wheel', onWheel);
  }, [canvas, look]);

  const release = ({ pointerId }: PointerEvent): void => {
    if (!pointers.delete(pointerId) || pointers.size > 0) return;
    const { box, to } = press.current ?? {};
    if (box && to) onDrop(box, to);
  };
  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      const start = onCanvas(event.currentTarget, event);
      if (event.isPrimary) {
        pointers.clear();
        press.current = { start, box: boxAt(event), hasMoved: false };
      }
      pointers.set(event.pointerId, start);
    },
    onPointerMove(event) {
      const [before, pressed] = [pointers.get(event.pointerId), press.current];
      if (!before || !pressed) return;
      if (event.buttons === 0) return release(event);
      const now = onCanvas(event.currentTarget, event);
      if (!pressed.hasMoved && distance(now, pressed.start) < SLOP) return;
      pressed.hasMoved = true;
      event.currentTarget.setPointerCapture(event.pointerId);
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      pointers.set(event.pointerId, now);
      const { box, start } = pressed;
      if (other) {
        const factor = distance(now, other) / (distance(before, other) || 1);
        look((last) => zoomed(last, factor, other));
        // The finger that stays after a pinch moves the view.
        if (!pressed.to) press.current = { ...pressed, box: undefined };
      } else if (box) {
        const moved = (axis: 'x' | 'y'): number =>
          Math.round(box[axis] + (now[axis] - start[axis]) / camera.zoom);
        pressed.to = { x: moved('x'), y: moved('y') };
        onMove(box, pressed.to);
      } else look((last) => panned(last, { x: now.x - before.x, y: now.y - before.y }));
    },
    onPointerUp: release,
    onPointerCancel: release,
    onClickCapture(event) {
      // A click that Enter made has no `detail`.
      if (press.current?.hasMoved && event.detail > 0) event.preventDefault();
    },
    onDragStart: (event) => event.preventDefault(),
    onFocus(event) {
      const box = boxAt(event);
      if (box && event.target.matches(':focus-visible')) reveal(box);
    },
    onKeyDown(event: KeyboardEvent) {
      const [arrow, box] = [ARROWS[event.key], boxAt(event)];
      if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const step = KEY_STEP * (event.shiftKey || !box ? LONG_STEPS : 1);
      if (!box) return look((now) => panned(now, { x: -arrow.x * step, y: -arrow.y * step }));
      const to = { x: box.x + arrow.x * step, y: box.y + arrow.y * step };
      onDrop(box, to);
      reveal({ ...box, ...to });
    },
  };
}
