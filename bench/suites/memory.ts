import { create, heap, readById, readHeld, writeById, writeHeld } from '../lib/in-memory.js';
import type { Row } from '../lib/row.js';
import type { Measure } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';

function alone(measure: Measure): Pick<Row, 'floor' | 'stagekit'> {
  return {
    floor: ['plain', withLibrary('subjects/plain', measure)],
    stagekit: withLibrary('subjects/stagekit', measure),
  };
}

function withPeers(measure: Measure): Pick<Row, 'floor' | 'stagekit' | 'peers'> {
  return {
    ...alone(measure),
    peers: {
      MobX: withLibrary('peers/mobx', measure),
      Valtio: withLibrary('peers/valtio', measure),
      TinyBase: withLibrary('peers/tinybase', measure),
    },
  };
}

/**
 * Work in memory, per instance, among 100,000. The targets for reads and writes are on instances
 * that the loop holds, since finding one by id costs every subject more than the access does.
 */
export const rows: Row[] = [
  {
    name: 'write',
    title: 'Write a field, one listener',
    unit: 'ns',
    target: 1.2,
    beatsPeers: true,
    ...withPeers(writeHeld),
  },
  {
    name: 'read',
    title: 'Read a field',
    unit: 'ns',
    target: 1.5,
    beatsPeers: true,
    ...withPeers(readHeld),
  },
  {
    name: 'create',
    title: 'Create and stage',
    unit: 'ns',
    target: 2,
    beatsPeers: true,
    ...withPeers(create('made')),
  },
  {
    name: 'create-only',
    title: 'Create and stage, from input that is ready',
    unit: 'ns',
    target: 3,
    ...alone(create('ready')),
  },
  {
    name: 'heap',
    title: 'Heap per instance, committed to the default back repo',
    unit: 'bytes',
    target: 1.6,
    beatsPeers: true,
    ...withPeers(heap()),
  },
  {
    name: 'heap-sqlite',
    title: 'Heap per instance, committed to SQLite',
    unit: 'bytes',
    target: 1.6,
    ...alone(heap()),
    stagekit: withLibrary('subjects/stagekit-sqlite', heap()),
  },
  {
    name: 'write-by-id',
    title: 'Find by id and write a field, one listener',
    unit: 'ns',
    ...withPeers(writeById('dirty')),
  },
  {
    name: 'write-clean',
    title: 'Find by id and write a field, the first time since a commit',
    unit: 'ns',
    ...alone(writeById('clean')),
  },
  {
    name: 'read-by-id',
    title: 'Find by id and read a field',
    unit: 'ns',
    ...withPeers(readById()),
  },
];
