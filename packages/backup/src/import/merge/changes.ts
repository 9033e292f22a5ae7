import { isDeepStrictEqual } from 'node:util';
import type { ChangeSet, InstanceRecord, InstanceUpdate } from '@stagekit/core';
import type { Directory } from './directory.js';

/** `apply` moves an order past the last down to the end, so these append in the order given. */
const AFTER_ALL = 2 ** 49;

/** What the file adds and changes. */
export function changesOf(directories: Iterable<Directory>): ChangeSet {
  const added: InstanceRecord[] = [];
  const updated: InstanceUpdate[] = [];
  for (const directory of directories) {
    const model = directory.model.name;
    for (const { id, old, given } of directory.entries.values()) {
      if (!old) {
        added.push({
          model,
          id,
          order: AFTER_ALL + added.length,
          values: Object.fromEntries(given),
        });
        continue;
      }
      const fields = [...given]
        .filter(([name, value]) => !isDeepStrictEqual(old[name], value))
        .filter(([name]) => !(directory.model.timestamps && name === 'updatedAt'))
        .map(([name, newValue]) => [name, { oldValue: old[name], newValue }]);
      if (fields.length > 0) updated.push({ model, id, fields: Object.fromEntries(fields) });
    }
  }
  return { added, updated, removed: [] };
}
