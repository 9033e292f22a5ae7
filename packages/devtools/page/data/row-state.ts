import { type Instance, type JsonObject, toRecord } from '@stagekit/core';
import { useStage, useWatch } from '@stagekit/react';
import { useCallback } from 'react';

/** An instance's stored values, and how they differ from what is committed. */
export interface RowState {
  readonly values: JsonObject;
  readonly state: 'added' | 'updated' | undefined;
  readonly edited: readonly string[];
}

export function useRowState(instance: Instance): RowState {
  const stage = useStage();
  const read = useCallback((): RowState => {
    const { added, updated } = stage.changesOf(instance);
    const state = added[0] ? 'added' : updated[0] && 'updated';
    return {
      values: toRecord(instance).values,
      state,
      edited: Object.keys(updated[0]?.fields ?? {}),
    };
  }, [stage, instance]);
  return useWatch(read);
}
