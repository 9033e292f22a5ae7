import type { Rect } from './layout.js';

const PAINTS = ['fill', 'stroke'];
const STYLES = [
  'stroke-width',
  'paint-order',
  'font-family',
  'font-size',
  'font-weight',
  'font-style',
];

/** The figure as a file that needs no style sheet, in colours that any viewer reads. */
export function standalone(figure: SVGSVGElement, { x, y, width, height }: Rect): Blob {
  const pen = new OffscreenCanvas(1, 1).getContext('2d', {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const rgb = (colour: string): string => {
    if (colour === 'none') return colour;
    pen.fillStyle = colour;
    pen.fillRect(0, 0, 1, 1);
    return `rgb(${pen.getImageData(0, 0, 1, 1).data.slice(0, 3).join()})`;
  };
  const copy = figure.cloneNode(true) as SVGSVGElement;
  const originals = figure.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((element, at) => {
    for (const name of ['class', 'style', 'href']) element.removeAttribute(name);
    if (!element.matches('rect, path, text')) return;
    const style = getComputedStyle(originals[at] as Element);
    for (const name of PAINTS) element.setAttribute(name, rgb(style.getPropertyValue(name)));
    for (const name of STYLES) element.setAttribute(name, style.getPropertyValue(name));
  });
  // The file shows all of the drawing, wherever the camera is.
  copy.querySelector('g')?.removeAttribute('transform');
  copy.setAttribute('viewBox', `${x} ${y} ${width} ${height}`);
  const ground = document.createElementNS(figure.namespaceURI, 'rect');
  ground.setAttribute('x', String(x));
  ground.setAttribute('y', String(y));
  ground.setAttribute('fill', rgb(getComputedStyle(document.body).backgroundColor));
  for (const element of [copy, ground]) {
    element.setAttribute('width', String(width));
    element.setAttribute('height', String(height));
  }
  copy.prepend(ground);
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: 'image/svg+xml' });
}
