export type {
  Base,
  Breaks,
  ErasureRequest,
  News,
  Rewrite,
  SchemaVersions,
} from '../records/back-repo.js';
export { planErasure } from '../records/branches/erasing.js';
export { branchesOn } from '../records/branches/serving.js';
export {
  type BranchHead,
  type BranchKey,
  type BranchRow,
  type BranchState,
  type BranchStorage,
  type BranchWrite,
  outdatedForBranches,
  type StoredBranch,
} from '../records/branches/storage.js';
export type { BranchEntry, BranchTables, MainLine } from '../records/branches/tables.js';
export {
  anchorAt,
  branchProblems,
  closeMerged,
  migrateRows,
  refuseBranches,
} from '../records/branches/upkeep.js';
export { runWork, type Work } from '../records/branches/work.js';
export { changeRows } from '../records/change-rows.js';
export { changesByModel, type ModelChanges } from '../records/change-set.js';
export type { Disk, DiskEntries, RowsHead, RowsWrite } from '../records/disk.js';
export {
  erasureDeltas,
  type IdsByModel,
  idsByModel,
  refuseEarlierErasure,
  withoutErased,
} from '../records/erasing.js';
export {
  type Admitted,
  admit,
  GroupCollector,
  mayOvertake,
  type Outcome,
  outcomesOf,
} from '../records/groups.js';
export { type HistoryBounds, isLatest, isSpanKept, whyNoNews } from '../records/history-bounds.js';
export { newMark } from '../records/mark.js';
export { Downgrade } from '../records/migrations/downgrade.js';
export { Lineage } from '../records/migrations/lineage.js';
export { contextOf } from '../records/migrations/plan-migration.js';
export { Projection, type Raised } from '../records/migrations/projection.js';
export { withChanges } from '../records/migrations/raised-commit.js';
export { standInFor } from '../records/migrations/stand-ins.js';
export type { Lookup } from '../records/migrations/stored-constraints.js';
export { Upgrade } from '../records/migrations/upgrade.js';
export { isSameSchema, obstaclesSince, type StoredSchema } from '../records/migrations/versions.js';
export {
  type PackedChanges,
  type PackedValue,
  packChanges,
  unpackValue,
} from '../records/packing.js';
export { meter, onProgress, type Progress } from '../records/progress.js';
export {
  packedDelta,
  type ReverseDelta,
  reverseDelta,
  touchedIds,
} from '../records/reverse-delta.js';
export { recordOfRow } from '../records/row.js';
export { changesOfSpan, newsOfSpan } from '../records/spans.js';
export { knownOptions } from '../schema/arguments.js';
export { foldCase } from '../schema/keys.js';
export { branchStorageOf } from './branches.js';
export { erasedBetween, eraseIn, finishErasure, onErasure } from './erase.js';
export {
  assertWhole,
  baseAfter,
  baseOf,
  breaksOf,
  committedState,
  guardReads,
  mergesBranch,
  newsSince,
  outlasts,
  type RowLayout,
  schemasOf,
  visitRows,
} from './fronting.js';
