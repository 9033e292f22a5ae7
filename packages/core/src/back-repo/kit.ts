export { knownOptions } from '../arguments.js';
export {
  type PackedChanges,
  type PackedValue,
  packChanges,
  unpackValue,
} from '../changes/packing.js';
export { Lineage } from '../migrations/lineage.js';
export { type StoredSchema, Upgrade } from '../migrations/upgrade.js';
export type { Base, News } from './back-repo.js';
export { baseAfter, baseOf, committedState, newsSince } from './fronting.js';
export { newMark } from './mark.js';
export {
  changesByModel,
  changesOfSpan,
  type HistoryBounds,
  isLatest,
  isSpanKept,
  lastOrderAfter,
  type ModelChanges,
  newsOfSpan,
  packedDelta,
  type ReverseDelta,
  recordOfRow,
  reverseDelta,
  touchedIds,
  whyNoNews,
} from './reverse-delta.js';
