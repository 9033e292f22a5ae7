import { files } from '../lib/database.js';
import type { Row } from '../lib/row.js';
import { commitAll, commitSome, load, type Measure, SINGLE, THOUSAND } from '../lib/saving.js';
import { withLibrary } from '../lib/store.js';

function subjects(measure: Measure): Pick<Row, 'floor' | 'stagekit' | 'peers' | 'beatsPeers'> {
  return {
    beatsPeers: true,
    floor: ['raw', withLibrary('subjects/raw', measure)],
    stagekit: withLibrary('subjects/stagekit', measure),
    peers: { MikroORM: withLibrary('peers/mikro-orm', measure) },
  };
}

/** Work on a SQLite file. */
export const rows: Row[] = [
  {
    name: 'commit-all',
    title: 'Create and commit all',
    unit: 'ms',
    target: 1.5,
    ...subjects(commitAll(files)),
  },
  {
    name: 'commit-1',
    title: 'Commit 1 change',
    unit: 'ms',
    target: 2.5,
    ...subjects(commitSome(files, 1, SINGLE)),
  },
  {
    name: 'commit-1-flat',
    title: 'Commit 1 change, at 1,000,000 instances',
    unit: 'ms',
    target: 1.5,
    floor: ['at 10,000', withLibrary('subjects/stagekit', commitSome(files, 1, SINGLE, 10_000))],
    stagekit: withLibrary('subjects/stagekit', commitSome(files, 1, SINGLE, 1_000_000)),
  },
  {
    name: 'commit-1000',
    title: 'Commit 1,000 changes',
    unit: 'ms',
    target: 1.2,
    ...subjects(commitSome(files, 1000, THOUSAND)),
  },
  { name: 'load', title: 'Open and load all', unit: 'ms', target: 2, ...subjects(load(files)) },
];
