import { Graph, layout } from '@dagrejs/dagre';
import type { FieldDescription, TypeDescription } from '@stagekit/core';
import { memberText, typeText, uniqueText } from '../parts/wording.js';
import type { Shape } from '../session/models.js';

export const HEAD = 36;
export const LINE = 21;

const CHARACTER = 6.8;
const NOTE_LENGTH = 36;
const MOST_NOTE_LINES = 3;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A line of a box: a field with its type, a remark, or a key or index of several fields. */
export interface Line {
  readonly text: string;
  readonly field?: FieldDescription;
  readonly isKey?: boolean;
}

export interface Rect extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Rect {
  readonly shape: Shape;
  readonly lines: readonly Line[];
}

/** A ref from a line of one box to another box. The boxes are given by their indexes. */
export interface Ref {
  readonly key: string;
  readonly from: number;
  readonly line: number;
  readonly to: number;
  /** The points that keep its arrow off other boxes, while both ends lie as planned. */
  readonly detours: readonly Point[];
  /** How many referrers a target may have, and how many targets a referrer has. */
  readonly multiplicity: readonly [referrers: string, targets: string];
}

/** The automatic layout. */
export interface Plan {
  readonly boxes: readonly Box[];
  readonly refs: readonly Ref[];
}

function remarks(text: string | undefined): Line[] {
  const lines =
    text?.match(new RegExp(`\\S.{0,${NOTE_LENGTH - 1}}(?=\\s|$)|\\S{${NOTE_LENGTH}}`, 'g')) ?? [];
  return lines.slice(0, MOST_NOTE_LINES).map((line, at) => ({
    text: at === MOST_NOTE_LINES - 1 && lines.length > MOST_NOTE_LINES ? `${line} …` : line,
  }));
}

function membersOf(field: TypeDescription): string | undefined {
  const type = field.item ?? field;
  return type.values?.map((value) => memberText(type, value)).join(' | ');
}

function linesOf({ meta, fields, unique = [], indexes = [] }: Shape): Line[] {
  const own = fields.flatMap((field) => [
    { text: field.name, field },
    ...remarks(uniqueText(field)),
    ...remarks(membersOf(field)),
    ...remarks(field.meta?.help),
  ]);
  const keys = [
    ...unique.map((names) => `unique: ${names.join(' + ')}`),
    ...indexes.map((names) => `index: ${names.join(' + ')}`),
  ];
  return [...remarks(meta?.help), ...own, ...keys.map((text) => ({ text, isKey: true }))];
}

function multiplicityOf({
  kind,
  optional,
  unique,
  minLength = 0,
  maxLength,
}: FieldDescription): Ref['multiplicity'] {
  const targets = kind === 'refs' ? `${minLength}..${maxLength ?? '*'}` : optional ? '0..1' : '1';
  return [unique ? '0..1' : '*', targets];
}

/** Places the models from left to right, each before those that it refers to. */
export function planOf(shapes: readonly Shape[]): Plan {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 28,
    ranksep: 96,
    edgesep: 16,
    marginx: 32,
    marginy: 32,
  });
  const sized = shapes.map((shape) => {
    const lines = linesOf(shape);
    const lengths = lines.map(
      ({ text, field, isKey }) =>
        text.length + (field ? typeText(field).length + 3 : isKey ? 0 : -2),
    );
    const width = Math.max(shape.name.length + 12, ...lengths) * CHARACTER + 28;
    const size = { width, height: HEAD + lines.length * LINE + 10 };
    graph.setNode(shape.name, { ...size });
    return { shape, lines, ...size };
  });
  for (const { name, fields } of shapes) {
    for (const { target, name: field } of fields) {
      if (target && target !== name) graph.setEdge(name, target, {}, field);
    }
  }
  layout(graph);

  const boxes = sized.map((box): Box => {
    const { x = 0, y = 0 } = graph.node(box.shape.name);
    return { ...box, x: Math.round(x - box.width / 2), y: Math.round(y - box.height / 2) };
  });
  const refs = boxes.flatMap(({ shape, lines }, from) =>
    lines.flatMap(({ field }, line): Ref | [] => {
      const to = shapes.findIndex(({ name }) => name === field?.target);
      if (!field?.target || to < 0) return [];
      const routed: Point[] =
        to === from ? [] : graph.edge(shape.name, field.target, field.name).points;
      // Dagre adds a point in each gap and each rank. Those in a rank keep the line off its boxes.
      const detours = routed.slice(1, -1).filter((_, index) => index % 2 === 1);
      const key = `${shape.name}.${field.name}`;
      return { key, from, line, to, detours, multiplicity: multiplicityOf(field) };
    }),
  );
  return { boxes, refs };
}
