import type { Positions } from '../../src/shared/protocol.js';
import { groupBy } from '../parts/group-by.js';
import { type Box, HEAD, LINE, type Plan, type Point, type Rect, type Ref } from './layout.js';

const MARGIN = 32;
/** Room on the right for an arrow that comes back to the side that it left. */
const LOOP_ROOM = 48;
/** The least gap across which an arrow goes from side to side. */
const CROSSING = 40;

/** A ref, drawn from its field to the model that it refers to. */
export interface Relation extends Pick<Ref, 'key' | 'multiplicity'> {
  readonly from: Box;
  readonly to: Box;
  readonly points: readonly Point[];
}

export interface Drawing extends Rect {
  readonly boxes: readonly Box[];
  readonly relations: readonly Relation[];
}

/** Where a box was put, under its name or an earlier one. */
export function positionOf({ shape }: Box, positions: Positions): Point | undefined {
  const name = [shape.name, ...(shape.renamedFrom ?? [])].find((each) =>
    Object.hasOwn(positions, each),
  );
  return name === undefined ? undefined : positions[name];
}

function overlaps(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** A box that nobody has placed keeps its place in the plan, or goes below whatever has taken that. */
function placed(planned: readonly Box[], positions: Positions): Box[] {
  const boxes = planned.map((box) => ({ ...box, ...positionOf(box, positions) }));
  const settled = boxes.filter((box) => positionOf(box, positions));
  for (const box of boxes.filter((each) => !settled.includes(each))) {
    const obstacle = (): Box | undefined => settled.find((other) => overlaps(box, other));
    for (let other = obstacle(); other; other = obstacle()) box.y = other.y + other.height + MARGIN;
    settled.push(box);
  }
  return boxes;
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

/** The plan with its boxes where they were put, and the arrows between them. */
export function arrange(plan: Plan, positions: Positions): Drawing {
  const boxes = placed(plan.boxes, positions);
  const isAsPlanned = (at: number): boolean =>
    boxes[at]?.x === plan.boxes[at]?.x && boxes[at]?.y === plan.boxes[at]?.y;
  const relations = plan.refs.map((ref): Relation => {
    const [from, to] = [boxes[ref.from] as Box, boxes[ref.to] as Box];
    const isRight = to.x >= from.x + from.width + CROSSING;
    const isLeft = from.x >= to.x + to.width + CROSSING;
    const start = {
      x: from.x + (isLeft ? 0 : from.width),
      y: from.y + HEAD + 5 + (ref.line + 0.5) * LINE,
    };
    const end = { x: to.x + (isRight ? 0 : to.width), y: to.y + HEAD / 2 };
    const detours = isAsPlanned(ref.from) && isAsPlanned(ref.to) ? ref.detours : [];
    return { ...ref, from, to, points: [start, ...detours, end] };
  });
  const corners = [
    ...boxes.flatMap(({ x, y, width, height }) => [
      { x, y },
      { x: x + width, y: y + height },
    ]),
    ...relations.flatMap(({ points }) => points),
  ];
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  const [width, height] = [Math.max(...xs) + MARGIN + LOOP_ROOM - x, Math.max(...ys) + MARGIN - y];
  return { x, y, width, height, boxes, relations: spread(relations) };
}
