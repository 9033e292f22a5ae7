import { create, heap, read, write } from '../lib/in-memory.js';
import type { Row } from '../lib/row.js';
import type { Measure } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';

function subjects(measure: Measure): Pick<Row, 'floor' | 'stagekit' | 'peers'> {
  return {
    floor: ['plain', withLibrary('subjects/plain', measure)],
    stagekit: withLibrary('subjects/stagekit', measure),
    peers: {
      MobX: withLibrary('peers/mobx', measure),
      Valtio: withLibrary('peers/valtio', measure),
      TinyBase: withLibrary('peers/tinybase', measure),
    },
  };
}

/** Work in memory, per instance. Reads and writes find their instance by id in every subject. */
export const rows: Row[] = [
  {
    name: 'write',
    title: 'Write a field, one listener',
    unit: 'ns',
    target: 1.2,
    ...subjects(write('dirty')),
  },
  {
    name: 'write-clean',
    title: 'Write a field, the first time since a commit',
    unit: 'ns',
    ...subjects(write('clean')),
    peers: {},
  },
  { name: 'read', title: 'Read a field', unit: 'ns', target: 1.5, ...subjects(read()) },
  { name: 'create', title: 'Create and stage', unit: 'ns', target: 2, ...subjects(create()) },
  {
    name: 'heap',
    title: 'Heap per instance, committed',
    unit: 'bytes',
    target: 1.6,
    ...subjects(heap()),
  },
];
