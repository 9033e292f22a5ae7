import type { Row } from '../lib/row.js';
import { rowsOn } from '../schemas/rows.js';

const skip = process.env.STAGEKIT_DATA
  ? undefined
  : 'STAGEKIT_DATA does not name the folder with Chinook';

/**
 * All ten models are created, saved and loaded. Tracks and invoice lines are read and edited. The
 * input comes from a file, so no row times making it.
 */
export const rows: Row[] = rowsOn('chinook', 'on Chinook')
  .filter(({ name }) => name !== 'chinook-create')
  .map(({ peers, beatsPeers, ...row }) => ({
    ...row,
    target: row.name === 'chinook-create-only' ? 5 : row.target,
    skip,
  }));
