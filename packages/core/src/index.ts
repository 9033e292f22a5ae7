export type {
  BackRepo,
  Commit,
  CommitRequest,
  CommitResult,
  History,
  LogQuery,
  OpenContext,
  Row,
  StoredState,
} from './back-repo/back-repo.js';
export * as backRepoKit from './back-repo/kit.js';
export { memory } from './back-repo/memory.js';
export {
  type ChangeSet,
  countChanges,
  type InstanceKey,
  type InstanceRecord,
  type InstanceUpdate,
  invertChanges,
  squashChanges,
  type ValueChange,
} from './changes/change-set.js';
export type { OnConflict } from './changes/clash.js';
export {
  BackRepoError,
  type Conflict,
  ConflictError,
  type ErrorCode,
  FormatError,
  IntegrityError,
  type Issue,
  LimitError,
  SchemaError,
  StageError,
  ValidationError,
} from './errors.js';
export type { ChangeEvent, ListEvent, Origin } from './events/event-types.js';
export { observe } from './events/subscriptions.js';
export type { Observer } from './events/typed-selectors.js';
export type { LengthOptions, RangeOptions } from './fields/bounds.js';
export type { Check } from './fields/check.js';
export type {
  FieldDescription,
  FieldKind,
  Meta,
  ModelDescription,
  OnDelete,
  TypeDescription,
} from './fields/description.js';
export type { AnyField, Fields, FieldType } from './fields/field-type.js';
export type { InputOf, InputsOf, InversesOf, Related, ValueOf, ValuesOf } from './fields/infer.js';
export type { JsonValue } from './fields/json-value.js';
export type { DecimalOptions, NumberOptions } from './fields/numbers.js';
export type { CustomOptions } from './fields/opaque.js';
export type { RefOptions } from './fields/relations.js';
export { t } from './fields/t.js';
export type { StringOptions } from './fields/text.js';
export type { LogOptions } from './history/past.js';
export { type UndoStack, undoStack } from './history/undo-stack.js';
export type { Json, JsonObject } from './json.js';
export { settableLimits as limits } from './limits.js';
export type {
  Migration,
  MigrationData,
  MigrationPlan,
  OldInstance,
} from './migrations/migration.js';
export { planMigration } from './migrations/plan-migration.js';
export { describe } from './model/describe.js';
export { model } from './model/model.js';
export type {
  AnyModels,
  Init,
  Instance,
  Model,
  ModelClass,
  ModelOptions,
  Serializable,
  Timestamps,
} from './model/model-types.js';
export { fromStored, labelOf, modelOf, toRecord } from './model/records.js';
export { type Snapshot, snapshot } from './model/snapshot.js';
export type { Query } from './query/query.js';
export type {
  FieldName,
  FieldValue,
  Operators,
  QueryOptions,
  Sort,
  Where,
} from './query/query-types.js';
export * as bindingKit from './reactive/kit.js';
export type { Subscribable, Unsubscribe } from './reactive/subscribable.js';
export type { Watched } from './reactive/watch.js';
export { type OpenOptions, Stage } from './stage/stage.js';
export type { MergeOptions } from './stage/stage-editor.js';
export type { CommitOptions, TransactionOptions } from './sync/options.js';
