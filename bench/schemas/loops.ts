import { overTables, perTable } from './per-table.js';
import type { Graph, Input, Table } from './schema.js';

/** How a library spells each step, as source in which `context` is what the loops were given. */
export interface Spelling {
  /** Adds an instance with the values of `row`. */
  add(table: Table): string;
  /** What a program would hold of the instance with an id. */
  find(model: string, id: string): string;
  /** The counter of `item`. Without this it is a property. */
  get?(table: Table): string;
  /** Sets the counter of `item` to `value`. Without this it is assigned. */
  set?(table: Table): string;
}

type Loops = Pick<Graph, 'fill' | 'make' | 'hold' | 'read' | 'write'>;

/** Compiles a library's loops for each table, and gives what runs them on one of its stores. */
export function compileLoops(
  tables: readonly Table[],
  {
    add,
    find,
    get = ({ counter }) => `item.${counter}`,
    set = ({ counter }) => `item.${counter} = value`,
  }: Spelling,
): (context: unknown) => Loops {
  const compile = <Args extends unknown[], Result>(names: string, body: (table: Table) => string) =>
    perTable<[unknown, ...Args], Result>(tables, `context, ${names}`, body);
  const byId = ({ name }: Table, step: string): string =>
    `for (const id of ids) { const item = ${find(name, 'id')}; ${step}; }`;
  const inPasses = (step: string): string => `for (let pass = 0; pass < passes; pass++) {
    for (let at = 0; at < items.length; at++) { const item = items[at]; ${step}; }
  }`;

  const fill = compile<[Input[]], void>('rows', (t) => `for (const row of rows) { ${add(t)} }`);
  const make = compile<[number], void>(
    'count',
    (t) => `for (let index = 0; index < count; index++) { const row = ${t.literal}; ${add(t)} }`,
  );
  const read = compile<[string[]], number>(
    'ids',
    (t) => `let sum = 0; ${byId(t, `sum += ${get(t)}`)} return sum;`,
  );
  const write = compile<[string[]], void>('ids', (t) =>
    byId(t, `const value = ${get(t)} + 1; ${set(t)}`),
  );
  const hold = compile<[string[]], unknown[]>(
    'ids',
    (t) => `const items = []; ${byId(t, 'items.push(item)')} return items;`,
  );
  const readHeld = compile<[unknown[], number], number>(
    'items, passes',
    (t) => `let sum = 0; ${inPasses(`sum = (sum + ${get(t)}) | 0`)} return sum;`,
  );
  const writeHeld = compile<[unknown[], number, number], number>(
    'items, passes, next',
    (t) => `${inPasses(`const value = next++; ${set(t)}`)} return next;`,
  );

  return (context) => ({
    fill: (input) => overTables(input, (at, rows) => fill(at, context, rows)),
    make(counts) {
      for (const [at, count] of counts.entries()) make(at, context, count);
    },
    read: (ids) => overTables(ids, (at, list) => read(at, context, list)),
    write: (ids) => overTables(ids, (at, list) => write(at, context, list)),
    hold(ids) {
      const held = ids.map((list, at) => hold(at, context, list));
      return {
        read: (passes) => overTables(held, (at, items) => readHeld(at, context, items, passes)) | 0,
        write: (passes, first) =>
          held.reduce((next, items, at) => writeHeld(at, context, items, passes, next), first),
      };
    },
  });
}
