import assert from 'node:assert/strict';
import type { Row, Subject } from '../lib/row.js';
import { rows as inMemory } from '../suites/memory.js';
import { rows as onDisk } from '../suites/saving.js';

const NOT_REPEATED = /^(write-clean|commit-1-flat)$/;

const PEERS: Record<string, string> = {
  MobX: 'peers/mobx',
  Valtio: 'peers/valtio',
  TinyBase: 'peers/tinybase',
  MikroORM: 'peers/mikro-orm',
};

/** The rows of the `memory` and `saving` suites, with their aims, on the schema in a file here. */
export function rowsOn(schema: string, title: string): Row[] {
  const subject =
    (path: string | undefined, name: string): Subject =>
    async () => {
      const measure = (await import('./measures.js')).measures[name];
      assert(measure);
      const loaded = await (await import(`./${schema}.ts`)).loadSchema();
      return measure((await import(`../${path}.ts`)).holderOf(loaded), loaded);
    };
  return [...inMemory, ...onDisk]
    .filter(({ name }) => !NOT_REPEATED.test(name))
    .map(({ name, floor, peers = {}, ...row }) => ({
      ...row,
      name: `${schema}-${name}`,
      title: `${row.title}, ${title}`,
      floor: [floor[0], subject('schemas/floor', name)],
      stagekit: subject(`schemas/stagekit${name === 'heap-sqlite' ? '-sqlite' : ''}`, name),
      peers: Object.fromEntries(
        Object.keys(peers).map((label) => [label, subject(PEERS[label], name)]),
      ),
    }));
}
