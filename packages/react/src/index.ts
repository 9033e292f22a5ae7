'use client';

export { StageProvider, useStage } from './context.js';
export type {
  Draft,
  DraftField,
  DraftVersions,
  FieldProps,
  SaveOptions,
  SaveRefusal,
} from './draft-types.js';
export { type Status, useInstance, useQuery, useStatus, useWatch } from './hooks.js';
export { useDraft } from './use-draft.js';
export { useLoad } from './use-load.js';
export { type Saving, useSaving } from './use-saving.js';
export { unwrap } from './view.js';
