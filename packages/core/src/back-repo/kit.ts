export { knownOptions } from '../arguments.js';
export { Lineage } from '../migrations/lineage.js';
export { type StoredSchema, Upgrade } from '../migrations/upgrade.js';
export { committedState } from './committed-state.js';
export {
  changesByModel,
  changesOfSpan,
  type HistoryBounds,
  isSpanKept,
  type ModelChanges,
  type ReverseDelta,
  recordOfRow,
  reverseDelta,
  touchedIds,
} from './reverse-delta.js';
