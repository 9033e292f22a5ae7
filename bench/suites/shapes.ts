import { rowsOn } from '../schemas/rows.js';

/** No figure here rests on one hot shape. */
export const rows = rowsOn('shapes', 'with 20 models');
