import {
  type ChangeSet,
  FormatError,
  type Json,
  backRepoKit as kit,
  type Stage,
  type ValueChange,
} from '@stagekit/core';
import type { Service } from '../service.js';
import type { Client } from './clients.js';
import { recordFor } from './projecting.js';

const isPatch = (change: unknown): boolean => Object.hasOwn(Object(change), 'patch');

/** A client's changes with each patch applied to the value that `draft` holds. */
export function unpack(
  service: Service,
  client: Client,
  draft: Stage,
  sent: kit.PackedChanges,
): ChangeSet {
  const updated = sent.updated.map((update) => {
    if (!Object.values(update.fields).some(isPatch)) return update;
    const { model, id, fields } = update;
    const instance = draft.get(service.model(model).modelClass, id);
    const values = new Map(Object.entries((instance && recordFor(client, instance)?.values) ?? {}));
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
