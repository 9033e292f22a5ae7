import { type AnyField, describe, model, t } from 'stagekit';
import { SIZE } from '../lib/workload.js';
import type { Input, Schema } from './schema.js';

const MODELS = 20;

/** `value` is the source of the field's value at `index`. */
type Column = readonly [name: string, type: AnyField, value: string];

/** From 3 to 7 fields, whose names, types and order differ from model to model. */
function columnsOf(shape: number): Column[] {
  const kinds: Column[] = [
    ['name', t.string(), "'Item number ' + index"],
    ['price', t.number(), 'index * 0.25 + 0.1'],
    ['email', t.string(), "'supplier' + index + '@example.com'"],
    ['active', t.boolean(), 'index % 2 === 0'],
    ['state', t.enum(['new', 'used']), "index % 3 ? 'new' : 'used'"],
    ['note', t.string().optional(), "index % 4 ? null : 'Note ' + index"],
  ];
  const first = shape % kinds.length;
  const columns = [...kinds, ...kinds].slice(first, first + 2 + (shape % 5));
  return columns
    .toSpliced(shape % 3, 0, ['stock', t.int(), 'index + 1'])
    .map(([name, type, value]) => [name + shape, type, value]);
}

/** 100,000 instances, spread evenly over 20 models. */
export function loadSchema(): Schema {
  const shapes = Array.from({ length: MODELS }, (_, shape) => columnsOf(shape));
  const classes = shapes.map((columns, shape) => {
    const fields = Object.fromEntries(columns.map(([name, type]) => [name, type]));
    return class extends model(`Shape${shape}`, fields) {};
  });
  const literals = shapes.map(
    (columns, shape) =>
      `{ id: 'item-${shape}-' + index, ${columns.map(([name, , value]) => `${name}: ${value}`)} }`,
  );
  const inputOf = (literal: string): Input[] => {
    const rowAt = new Function('index', `return ${literal};`);
    return Array.from({ length: SIZE / MODELS }, (_, index) => rowAt(index));
  };
  return {
    models: Object.fromEntries(classes.map((Shape, shape) => [`Shape${shape}`, Shape])),
    tables: classes.map((Shape, shape) => ({
      ...describe(Shape),
      counter: `stock${shape}`,
      literal: literals[shape],
    })),
    // Parsed strings are flat, as real input is.
    input: () => JSON.parse(JSON.stringify(literals.map(inputOf))),
  };
}
