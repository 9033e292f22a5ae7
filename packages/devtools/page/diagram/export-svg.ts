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
export function standalone(figure: SVGSVGElement): Blob {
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
  const { width, height } = figure.viewBox.baseVal;
  const ground = document.createElementNS(figure.namespaceURI, 'rect');
  ground.setAttribute('fill', rgb(getComputedStyle(document.body).backgroundColor));
  for (const element of [copy, ground]) {
    element.setAttribute('width', String(width));
    element.setAttribute('height', String(height));
  }
  copy.prepend(ground);
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: 'image/svg+xml' });
}
