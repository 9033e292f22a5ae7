import assert from 'node:assert/strict';
import Database from 'better-sqlite3';
import { someOf, timeReads, timeWrites } from '../lib/held.js';
import { PASSES } from '../lib/in-memory.js';
import { collect, keepWarm, type Plan, sample, time } from '../lib/sampling.js';
import { SINGLE, THOUSAND, WHOLE } from '../lib/saving.js';
import { scattered } from '../lib/workload.js';
import type { Holder, Input, Schema } from './schema.js';

type Measure = (holder: Holder, schema: Schema) => Promise<number>;

const FILE = 'all.db';

/** New input, with the instances in it that have a counter, and what those add up to. */
function prepare({ tables, input: make }: Schema) {
  const input = make();
  const counted = tables.flatMap(({ counter }, table) =>
    counter
      ? (input[table] ?? []).map((row) => ({ table, id: row.id, value: Number(row[counter]) }))
      : [],
  );
  const ids = input.map((rows, at) => (tables[at]?.counter ? rows.map(({ id }) => id) : []));
  const sum = counted.reduce((total, { value }) => total + value, 0);
  return { input, counted, ids, sum, size: input.flat().length };
}

/** A small schema is gone over more often, so that it is as warm as a large one. */
function longer({ warmUp, samples }: Plan): Plan {
  return { warmUp: 10 * warmUp, samples: 5 * samples };
}

function expectStored({ tables }: Schema, file: string, size: number, sum: number): void {
  const db = new Database(file);
  const all = tables.map(({ name, counter = 0 }) => `select ${counter} as counter from ${name}`);
  const totals = `select count(*) as size, sum(counter) as sum from (${all.join(' union all ')})`;
  const stored = db.prepare(totals).get();
  db.close();
  assert.deepEqual(stored, { size, sum });
}

async function filled({ openGraph }: Holder, input: Input[][]) {
  const graph = await openGraph();
  graph.fill(input);
  await graph.commit?.();
  collect();
  return graph;
}

async function holding(holder: Holder, schema: Schema) {
  const { input, counted } = prepare(schema);
  const graph = await filled(holder, input);
  const some = someOf(counted);
  const ids = input.map((_, at) => some.filter(({ table }) => table === at).map(({ id }) => id));
  return { graph, held: graph.hold(ids), sum: some.reduce((total, { value }) => total + value, 0) };
}

const write: Measure = async (holder, schema) => {
  const { graph, held } = await holding(holder, schema);
  return timeWrites(held, graph.listen);
};

const read: Measure = async (holder, schema) => {
  const { held, sum } = await holding(holder, schema);
  return timeReads(held, sum);
};

const writeById: Measure = async (holder, schema) => {
  const { input, ids, sum, counted } = prepare(schema);
  const graph = await filled(holder, input);
  let heard = 0;
  graph.listen(() => {
    heard++;
  });
  return sample(longer(PASSES), async (turn) => {
    const ms = await time(() => graph.write(ids));
    assert.deepEqual([heard, graph.read(ids)], [turn * counted.length, sum + heard]);
    return (1e6 * ms) / counted.length;
  });
};

const readById: Measure = async (holder, schema) => {
  const { input, ids, sum, counted } = prepare(schema);
  const graph = await filled(holder, input);
  return sample(
    longer(PASSES),
    async () => (1e6 * (await time(() => assert.equal(graph.read(ids), sum)))) / counted.length,
  );
};

function create(from: 'ready' | 'made'): Measure {
  return async ({ openGraph }, schema) => {
    const { input, ids, sum, size } = prepare(schema);
    const counts = input.map(({ length }) => length);
    const resident = await openGraph();
    resident.fill(input.map((rows) => (from === 'made' ? rows.slice(0, 100) : rows)));
    keepWarm(resident);
    return sample(longer(PASSES), async () => {
      const graph = await openGraph();
      collect();
      const ms = await time(() => (from === 'made' ? graph.make(counts) : graph.fill(input)));
      assert.deepEqual([graph.size(), graph.read(ids)], [size, sum]);
      await graph.close?.();
      return (1e6 * ms) / size;
    });
  };
}

/** The first pass is discarded, and with it the cost of compiling, which no instance holds. */
const heap: Measure = async ({ openGraph }, schema) => {
  const graphs = [await openGraph(), await openGraph()];
  const figures: number[] = [];
  for (const graph of graphs) {
    const before = collect();
    const load = async (): Promise<unknown> => {
      graph.fill(schema.input());
      return graph.commit?.();
    };
    await load();
    await new Promise(setImmediate);
    figures.push(collect() - before);
  }
  const { size } = prepare(schema);
  for (const graph of graphs) assert.equal(graph.size(), size);
  return (figures.at(-1) ?? NaN) / size;
};

const commitAll: Measure = async ({ openSaver }, schema) => {
  const { input, sum, size } = prepare(schema);
  const resident = await openSaver('resident.db');
  await resident.create(input);
  keepWarm(resident);
  return sample(longer(WHOLE), async (turn) => {
    const saver = await openSaver(`${turn}.db`);
    collect();
    const ms = await time(() => saver.create(input));
    expectStored(schema, `${turn}.db`, size, sum);
    await saver.close();
    return ms;
  });
};

function commitSome(changes: number, plan: Plan): Measure {
  return async ({ openSaver }, schema) => {
    const { input, counted, sum, size } = prepare(schema);
    const saver = await openSaver(FILE);
    await saver.create(input);
    let made = 0;
    collect();
    const ms = await sample(plan, () => {
      const edits = Array.from({ length: changes }, () => {
        const next = counted[scattered(made++, counted.length)];
        assert(next);
        return [next.table, next.id, ++next.value] as const;
      });
      return time(() => saver.update(edits));
    });
    expectStored(schema, FILE, size, sum + made);
    return ms;
  };
}

const load: Measure = async ({ openSaver }, schema) => {
  const { input, size } = prepare(schema);
  const writer = await openSaver(FILE);
  await writer.create(input);
  await writer.close();
  keepWarm(await openSaver(FILE));
  return sample(longer(WHOLE), async () => {
    collect();
    const start = performance.now();
    const saver = await openSaver(FILE);
    const loaded = await saver.load();
    const ms = performance.now() - start;
    assert.equal(loaded, size);
    await saver.close();
    return ms;
  });
};

/** Each measure, by the name of the one-model row that it repeats. */
export const measures: Record<string, Measure> = {
  write,
  read,
  'write-by-id': writeById,
  'read-by-id': readById,
  create: create('made'),
  'create-only': create('ready'),
  heap,
  'heap-sqlite': heap,
  'commit-all': commitAll,
  'commit-1': commitSome(1, SINGLE),
  'commit-1000': commitSome(1000, THOUSAND),
  load,
};
