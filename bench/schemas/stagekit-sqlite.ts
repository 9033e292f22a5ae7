import type { Holder, Schema } from './schema.js';
import { holderOf as stagekit } from './stagekit.js';

/** Stagekit, with the committed rows of a graph in a SQLite file. */
export function holderOf(schema: Schema): Holder {
  return stagekit(schema, 'sqlite');
}
