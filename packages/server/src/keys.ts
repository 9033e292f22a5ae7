import type { InstanceKey, backRepoKit as kit } from '@stagekit/core';

/** One text for an instance, to find it in a map. */
export const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;

/** Every instance that some changes name. */
export function keysIn(changes: kit.PackedChanges): InstanceKey[] {
  const { added, updated, removed, arrived = [], left = [] } = changes;
  return [...added, ...updated, ...removed, ...arrived, ...left];
}
