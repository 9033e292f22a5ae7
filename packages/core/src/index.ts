export type { Local } from './commits/backlog.js';
export type { MergeIssue, MergePreview } from './commits/branches/merging.js';
export type { LogOptions } from './commits/history/past.js';
export type { UndoStack } from './commits/history/undo-stack.js';
export type { OnConflict } from './commits/merging/conflicts.js';
export type { AutoCommit, RefusedEdit, SavingState } from './commits/offline/auto-commit.js';
export { workingCopy } from './commits/offline/working-copy.js';
export type { CommitOptions, TransactionOptions } from './commits/options.js';
export type { ChangeEvent, ListEvent } from './objects/events/event-types.js';
export { observe } from './objects/events/subscriptions.js';
export type { Observer } from './objects/events/typed-selectors.js';
export { fromStored, labelOf, modelOf, toRecord } from './objects/model/conversions.js';
export { model } from './objects/model/model.js';
export { type Snapshot, snapshot } from './objects/model/snapshot.js';
export type { Query } from './objects/query/query.js';
export type { Subscribable, Unsubscribe } from './objects/reactive/subscribable.js';
export type { Watched } from './objects/reactive/watch.js';
export type {
  BackRepo,
  Commit,
  CommitRequest,
  CommitResult,
  Erasure,
  History,
  LogQuery,
  OpenContext,
  Rights,
  StoredState,
} from './records/back-repo.js';
export {
  type ChangeSet,
  countChanges,
  type InstanceKey,
  type InstanceRecord,
  type InstanceUpdate,
  invertChanges,
  squashChanges,
  type ValueChange,
} from './records/change-set.js';

export { memory } from './records/memory.js';
export type {
  Migration,
  MigrationData,
  MigrationPlan,
  OldInstance,
} from './records/migrations/migration.js';
export { planMigration } from './records/migrations/plan-migration.js';
export type { Row } from './records/row.js';
export type { Selected, SelectRequest } from './records/selecting/ask.js';
export { describe } from './schema/describe.js';
export {
  BackRepoError,
  type Conflict,
  ConflictError,
  type ErrorCode,
  type ErrorPlace,
  FormatError,
  IntegrityError,
  type Issue,
  LimitError,
  NotLoadedError,
  SchemaError,
  StageError,
  type StageErrorOptions,
  ValidationError,
} from './schema/errors.js';
export type { LengthOptions, RangeOptions } from './schema/fields/bounds.js';
export type { Check } from './schema/fields/check.js';
export type {
  FieldDescription,
  FieldKind,
  Meta,
  ModelDescription,
  OnDelete,
  TypeDescription,
} from './schema/fields/description.js';
export type { AnyField, Fields, FieldType, UniqueOptions } from './schema/fields/field-type.js';
export type {
  InputOf,
  InputsOf,
  InversesOf,
  Related,
  ValueOf,
  ValuesOf,
} from './schema/fields/infer.js';
export type { JsonValue } from './schema/fields/json-value.js';
export type { MergeFunction } from './schema/fields/merge-rule.js';
export type { DecimalOptions, NumberOptions } from './schema/fields/numbers.js';
export type { CustomOptions } from './schema/fields/opaque.js';
export type { RefOptions } from './schema/fields/relations.js';
export { t } from './schema/fields/t.js';
export type { StringOptions } from './schema/fields/text.js';
export type { Json, JsonObject } from './schema/json.js';
export { settableLimits as limits } from './schema/limits.js';
export type {
  AnyModels,
  Init,
  Instance,
  Model,
  ModelClass,
  ModelOptions,
  Serializable,
  Timestamps,
} from './schema/model-types.js';
export type {
  Conditions,
  FieldName,
  FieldValue,
  LoadOptions,
  Operators,
  QueryOptions,
  Sort,
  Where,
} from './schema/queries/query-types.js';
export type { CheckedPath, PathValue } from './schema/queries/typed-paths.js';
export { type AutoCommitOptions, autoCommit } from './stage/auto-commit.js';
export * as backRepoKit from './stage/back-repo-kit.js';
export * as bindingKit from './stage/binding-kit.js';
export {
  type Branches,
  type BranchInfo,
  type BranchMergeOptions,
  type BranchOptions,
  branches,
} from './stage/branches.js';
export { type EraseOptions, erase } from './stage/erase.js';
export * as queryKit from './stage/query-kit.js';
export { type OpenOptions, Stage } from './stage/stage.js';
export type { MergeOptions } from './stage/stage-editor.js';
export { undoStack } from './stage/undo-stack.js';
export type { Origin } from './state/edit.js';
