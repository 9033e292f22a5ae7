import type { ChangeSet, InstanceRecord, InstanceUpdate } from '../../records/change-set.js';
import { matchNames } from '../../records/migrations/matching.js';
import { fieldRenamer } from '../../records/migrations/reshaping.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import { equalJson, type Json, type JsonObject, mapValues } from '../../schema/json.js';
import { isLater, schemaOf } from './builds.js';
import { operationsIn, revise } from './operations.js';
import { putRefusal, refusalsAmong } from './refusals.js';

type Schema = readonly ModelDescription[];

/** Changes that were made under earlier models, with the names that later ones give. */
function renamed(changes: ChangeSet, from: Schema, to: Schema): ChangeSet {
  const heirs = new Map([...matchNames(from, to)].map(([heir, old]) => [old.name, { heir, old }]));
  const move = (model: string, values: JsonObject): { model: string; values: JsonObject } => {
    const { heir, old } = heirs.get(model) ?? {};
    if (!heir || !old) return { model, values };
    return {
      model: heir.name,
      values: fieldRenamer(old.fields, heir.fields)(values) as JsonObject,
    };
  };
  const record = (one: InstanceRecord): InstanceRecord => ({
    ...one,
    ...move(one.model, one.values),
  });
  const update = (one: InstanceUpdate): InstanceUpdate => {
    const old = move(
      one.model,
      mapValues(one.fields, ({ oldValue }) => oldValue),
    ).values;
    const { model, values } = move(
      one.model,
      mapValues(one.fields, ({ newValue }) => newValue),
    );
    const fields = mapValues(values, (newValue, name) => ({
      oldValue: old[name] as Json,
      newValue,
    }));
    return { ...one, model, fields };
  };
  const { added, updated, removed } = changes;
  return { added: added.map(record), updated: updated.map(update), removed: removed.map(record) };
}

/**
 * Gives what earlier builds have left in a ledger the names of this one. What has no renamed part
 * stays its build's, since a tab on that may still be at work.
 */
export function followRenames(entries: Map<string, Json>, build: string): void {
  const carry = (one: { build: string; changes: ChangeSet }): ChangeSet | undefined => {
    if (!isLater(entries, build, one.build)) return undefined;
    const [from, to] = [schemaOf(entries, one.build), schemaOf(entries, build)];
    const changes = from && to ? renamed(one.changes, from, to) : one.changes;
    return equalJson(changes as unknown as Json, one.changes as unknown as Json)
      ? undefined
      : changes;
  };
  revise(entries, operationsIn(entries), (one) => {
    const changes = carry(one);
    return changes ? { ...one, changes, build, edition: one.edition + 1 } : one;
  });
  for (const refusal of refusalsAmong(entries)) {
    const changes = carry(refusal);
    if (changes) putRefusal(entries, { ...refusal, changes, build });
  }
}
