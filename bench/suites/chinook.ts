import type { Row } from '../lib/row.js';
import { rowsOn } from '../schemas/rows.js';

const skip = process.env.STAGEKIT_DATA
  ? undefined
  : 'STAGEKIT_DATA does not name the folder with Chinook';

/** All ten models are created, saved and loaded. Tracks and invoice lines are read and edited. */
export const rows: Row[] = rowsOn('chinook', 'on Chinook').map((row) => ({ ...row, skip }));
