import { files } from '../lib/database.js';
import { create, heap, readById, writeById } from '../lib/in-memory.js';
import type { Row } from '../lib/row.js';
import { commitAll, load, type Measure } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';
import { SIZE } from '../lib/workload.js';

type Sized = (size: number) => Measure;

function nanosecondsEach(milliseconds: Sized): Sized {
  return (size) => async (library) => (1e6 * (await milliseconds(size)(library))) / size;
}

function scale(name: string, work: string, measure: Sized): Row {
  return {
    name: `scale-${name}`,
    title: `${work}, per instance at 1,000,000`,
    unit: 'ns',
    target: 1.5,
    floor: ['at 100,000', withLibrary('subjects/stagekit', measure(SIZE))],
    stagekit: withLibrary('subjects/stagekit', measure(10 * SIZE)),
  };
}

/** Plain objects at both sizes show how much of the difference is the processor's caches. */
function besidePlain(name: string, work: string, measure: Sized): Row {
  const peers = {
    'plain 100k': withLibrary('subjects/plain', measure(SIZE)),
    'plain 1M': withLibrary('subjects/plain', measure(10 * SIZE)),
  };
  return { ...scale(name, work, measure), peers };
}

/** An instance costs about as much in a stage ten times the size. */
export const rows: Row[] = [
  besidePlain('write', 'Find by id and write a field', (size) => writeById('dirty', size)),
  besidePlain('read', 'Find by id and read a field', readById),
  besidePlain('create', 'Create and stage', (size) => create('ready', size)),
  { ...scale('heap', 'Heap', heap), unit: 'bytes' },
  scale(
    'commit-all',
    'Create and commit all',
    nanosecondsEach((size) => commitAll(files, size)),
  ),
  scale(
    'load',
    'Open and load all',
    nanosecondsEach((size) => load(files, size)),
  ),
];
