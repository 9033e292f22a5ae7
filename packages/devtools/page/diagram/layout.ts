import { Graph, layout } from '@dagrejs/dagre';
import type { FieldDescription, TypeDescription } from '@stagekit/core';
import { groupBy } from '../parts/group-by.js';
import { memberText, typeText, uniqueText } from '../parts/wording.js';
import type { Shape } from '../session/models.js';

export const HEAD = 36;
export const LINE = 21;

const CHARACTER = 6.8;
const NOTE_LENGTH = 36;
const MOST_NOTE_LINES = 3;

interface Point {
  readonly x: number;
  readonly y: number;
}

/** A line of a box: a field with its type, a remark, or a key or index of several fields. */
export interface Line {
  readonly text: string;
  readonly field?: FieldDescription;
  readonly isKey?: boolean;
}

export interface Box extends Point {
  readonly shape: Shape;
  readonly lines: readonly Line[];
  readonly width: number;
  readonly height: number;
}

/** A ref, drawn from its field to the model that it refers to. */
export interface Relation {
  readonly key: string;
  readonly from: Box;
  readonly to: Box;
  readonly points: readonly Point[];
  /** How many referrers a target may have, and how many targets a referrer has. */
  readonly multiplicity: readonly [referrers: string, targets: string];
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Box[];
  readonly relations: readonly Relation[];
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
}: FieldDescription): Relation['multiplicity'] {
  const targets = kind === 'refs' ? `${minLength}..${maxLength ?? '*'}` : optional ? '0..1' : '1';
  return [unique ? '0..1' : '*', targets];
}

/** Moves apart the arrows that end at one box, in the order that keeps them from crossing. */
function spread(relations: readonly Relation[]): Relation[] {
  const lastY = ({ points }: Relation): number => points.at(-2)?.y ?? 0;
  return [...groupBy(relations, ({ to }) => to)].flatMap(([{ height }, inbound]) => {
    const gap = Math.min(LINE, (height - HEAD / 2) / inbound.length);
    return inbound
      .sort((a, b) => lastY(a) - lastY(b))
      .map((relation, at) => {
        const { x, y } = relation.points.at(-1) as Point;
        return { ...relation, points: relation.points.with(-1, { x, y: y + at * gap }) };
      });
  });
}

/** Places the models from left to right, each before those that it refers to. */
export function draw(shapes: readonly Shape[]): Drawing {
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
    return { ...box, x: x - box.width / 2, y: y - box.height / 2 };
  });
  const relations = boxes.flatMap((from) =>
    from.lines.flatMap(({ field }, at): Relation | [] => {
      const to = boxes.find(({ shape }) => shape.name === field?.target);
      if (!field || !to) return [];
      const isForward = to.x >= from.x;
      const start = {
        x: from.x + (isForward ? from.width : 0),
        y: from.y + HEAD + 5 + (at + 0.5) * LINE,
      };
      const end = { x: to.x + (to.x > from.x ? 0 : to.width), y: to.y + HEAD / 2 };
      const routed: Point[] =
        to === from ? [] : graph.edge(from.shape.name, to.shape.name, field.name).points;
      // Dagre adds a point in each gap and each rank. Those in a rank keep the line off its boxes.
      const detours = routed.slice(1, -1).filter((_, index) => index % 2 === 1);
      const key = `${from.shape.name}.${field.name}`;
      return {
        key,
        from,
        to,
        points: [start, ...detours, end],
        multiplicity: multiplicityOf(field),
      };
    }),
  );
  const { width = 0, height = 0 } = graph.graph();
  return { width: width + 48, height, boxes, relations: spread(relations) };
}
