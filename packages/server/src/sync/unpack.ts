import {
  type ChangeSet,
  FormatError,
  type Json,
  backRepoKit as kit,
  type Stage,
  toRecord,
  type ValueChange,
} from '@stagekit/core';
import type { Service } from '../service.js';

const isPatch = (change: unknown): boolean => Object.hasOwn(Object(change), 'patch');

/**
 * A client's changes with each patch applied to the value that `draft` holds. What is not a change
 * set is passed on as it is, for `apply` to refuse.
 */
export function unpack(service: Service, draft: Stage, sent: kit.PackedChanges): ChangeSet {
  if (!Array.isArray(sent?.updated)) return sent as ChangeSet;
  const updated = sent.updated.map((update: kit.PackedChanges['updated'][number]) => {
    if (!Object.values(update?.fields ?? {}).some(isPatch)) return update;
    const { model, id, fields } = update;
    const instance = typeof id === 'string' && draft.get(service.model(model).modelClass, id);
    const values = new Map(Object.entries(instance ? toRecord(instance).values : {}));
    const whole = (name: string, change: kit.PackedValue): ValueChange => {
      const oldValue = values.get(name) as Json;
      try {
        return { oldValue, newValue: kit.unpackValue(oldValue, change) };
      } catch (cause) {
        throw new FormatError(
          `The edit of ${model} ${JSON.stringify(id)} ${name} does not fit the server's value. Call checkout().`,
          { cause },
        );
      }
    };
    const entries = Object.entries(fields).map(([name, change]) => [
      name,
      isPatch(change) ? whole(name, change) : change,
    ]);
    return { ...update, fields: Object.fromEntries(entries) };
  });
  return { ...sent, updated } as ChangeSet;
}
