import type { ReactElement, Ref } from 'react';
import { Link } from 'wouter';
import { tinted } from '../parts/marks.js';
import { amount, typeText } from '../parts/wording.js';
import { useCount } from '../session/counts.js';
import { dataUrl } from '../session/place.js';
import type { Drawing, Relation } from './arrange.js';
import type { Camera } from './camera.js';
import { type Box, HEAD, LINE } from './layout.js';

const LOOP = 28;
const STRAIGHT = 22;

function ModelBox({ shape, lines, x, y, width, height }: Box): ReactElement {
  const count = useCount(shape.name);
  return (
    <Link href={dataUrl(shape.name)} data-model={shape.name}>
      <g transform={`translate(${x} ${y})`} style={tinted(shape.hue)}>
        <rect className="box" width={width} height={height} rx={8} />
        <path
          className="head"
          d={`M.5 ${HEAD}V8A7.5 7.5 0 0 1 8 .5H${width - 8}a7.5 7.5 0 0 1 7.5 7.5V${HEAD}z`}
        />
        <text className="title" x={12} y={23}>
          {shape.name}
        </text>
        <text className="total" x={width - 12} y={23} textAnchor="end">
          {count !== undefined && amount(count)}
        </text>
        {lines.map(({ text, field, isKey }, at) => (
          // The lines never change.
          <g key={at} transform={`translate(0 ${HEAD + 20 + at * LINE})`}>
            <text className={field ? 'name' : isKey ? 'type' : 'remark'} x={12}>
              {text}
            </text>
            {field && (
              <text
                className={field.target ? 'type target' : 'type'}
                x={width - 12}
                textAnchor="end"
              >
                {typeText(field)}
              </text>
            )}
          </g>
        ))}
      </g>
    </Link>
  );
}

function Arrow({ from, to, points, multiplicity }: Omit<Relation, 'key'>): ReactElement {
  const [start = from] = points;
  const end = points.at(-1) ?? to;
  const outward = (point: typeof start, box: Box): number => (point.x > box.x ? 1 : -1);
  // The last stretch is straight, to leave room for its label.
  const course = points.with(-1, { x: end.x + STRAIGHT * outward(end, to), y: end.y });
  const isLoop = outward(start, from) === outward(end, to);
  const curves = course.slice(1).map(({ x, y }, at) => {
    const last = course[at] ?? start;
    const bend = isLoop ? Math.max(last.x, x) + LOOP : (last.x + x) / 2;
    return `C${bend} ${last.y} ${bend} ${y} ${x} ${y}`;
  });
  const label = (text: string, { x, y }: typeof start, side: number): ReactElement => (
    <text
      className="multiplicity"
      x={x + 7 * side}
      y={y - 5}
      textAnchor={side > 0 ? 'start' : 'end'}
    >
      {text}
    </text>
  );
  return (
    <g style={tinted(to.shape.hue)}>
      <path className="relation" d={`M${start.x} ${start.y}${curves.join('')}H${end.x}`} />
      <path className="tip" d={`M${end.x} ${end.y}l${7 * outward(end, to)} -4v8z`} />
      {label(multiplicity[0], start, outward(start, from))}
      {label(multiplicity[1], end, outward(end, to))}
    </g>
  );
}

export function Figure(props: {
  drawing: Drawing;
  camera: Camera;
  ref: Ref<SVGSVGElement>;
}): ReactElement {
  const { boxes, relations } = props.drawing;
  const { x, y, zoom } = props.camera;
  return (
    <svg ref={props.ref} className="figure">
      <title>The models and their relations</title>
      <g transform={`translate(${x} ${y}) scale(${zoom})`}>
        {relations.map(({ key, ...relation }) => (
          <Arrow key={key} {...relation} />
        ))}
        {boxes.map((box) => (
          <ModelBox key={box.shape.name} {...box} />
        ))}
      </g>
    </svg>
  );
}
