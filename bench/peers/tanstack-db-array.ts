import type { Library } from '../lib/store.js';
import { openLive } from './tanstack-db.js';

/** Its subscriber takes the rows as an array, as Stagekit's and TinyBase's are given them. */
export const openSorted: Library['openSorted'] = (...opening) => openLive('array', ...opening);
