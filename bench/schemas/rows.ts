import assert from 'node:assert/strict';
import type { Row, Subject } from '../lib/row.js';
import { rows as inMemory } from '../suites/memory.js';
import { rows as onDisk } from '../suites/saving.js';

const REPEATED = /^(write|read|create|heap|commit-(all|1|1000)|load)$/;

/** The rows of the `memory` and `saving` suites, with their targets, on the schema in a file here. */
export function rowsOn(schema: string, title: string): Row[] {
  const subject =
    (holder: string, name: string): Subject =>
    async () => {
      const measure = (await import('./measures.js')).measures[name];
      assert(measure);
      const loaded = await (await import(`./${schema}.ts`)).loadSchema();
      return measure((await import(`./${holder}.ts`)).holderOf(loaded), loaded);
    };
  return [...inMemory, ...onDisk]
    .filter(({ name }) => REPEATED.test(name))
    .map((row) => ({
      name: `${schema}-${row.name}`,
      title: `${row.title}, ${title}`,
      unit: row.unit,
      target: row.target,
      floor: [row.floor[0], subject('floor', row.name)],
      stagekit: subject('stagekit', row.name),
    }));
}
