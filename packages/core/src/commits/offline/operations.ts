import { type ChangeSet, countChanges, type InstanceKey } from '../../records/change-set.js';
import { idsIn } from '../../records/row.js';
import { newId } from '../../schema/ids.js';
import { type Json, own } from '../../schema/json.js';
import type { ModelSet } from '../../schema/model-set.js';

/** One operation of a program, as it waits to be committed. It is plain JSON. */
export interface Operation {
  /** Also the id of the commit of a batch that ends with it. */
  readonly id: string;
  /** Its place among the others. */
  readonly place: number;
  readonly changes: ChangeSet;
  /** How often `changes` has been replaced. */
  readonly edition: number;
  /** The commit that its stage stood on, whom that acted for, and the hash of its models. */
  readonly revision: number;
  readonly user: string;
  readonly build: string;
  /** The highest order at that commit. Instances above it are new. */
  readonly lastOrder: number;
  /** Set if it removes something whose referrers were not all loaded, and so takes along any. */
  readonly isOpen?: boolean | undefined;
  /** The id under which a batch that ends with it has been sent, with no answer so far. */
  readonly sentAs?: string | undefined;
  /** A revision by which it is stored. */
  readonly landed?: number | undefined;
}

type Entries = Map<string, Json>;

const PREFIX = 'operation ';

export const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;

export function keysIn({ added, updated, removed }: ChangeSet): InstanceKey[] {
  return [...added, ...updated, ...removed];
}

/** The operations of all users, in order. */
export function operationsIn(entries: ReadonlyMap<string, Json>): Operation[] {
  const found: Json[] = [];
  entries.forEach((value, key) => {
    if (key.startsWith(PREFIX)) found.push(value);
  });
  return (found as unknown as Operation[]).sort((a, b) => a.place - b.place);
}

function put(entries: Entries, operation: Operation): void {
  entries.set(PREFIX + operation.id, operation as unknown as Json);
}

/** The place of the operation that was appended last. */
export function lastPlace(entries: ReadonlyMap<string, Json>): number {
  return Number(entries.get('last place') ?? 0);
}

export function append(entries: Entries, operation: Omit<Operation, 'place'>): void {
  const place = lastPlace(entries) + 1;
  entries.set('last place', place);
  // With the spread first, V8 gives each operation a shape of its own, and every scan is slow.
  put(entries, { place, ...operation });
}

/** Changes those of some operations that are still there, or takes them out if `change` gives nothing. */
export function revise(
  entries: Entries,
  which: readonly Pick<Operation, 'id'>[],
  change: (operation: Operation) => Operation | undefined,
): void {
  for (const { id } of which) {
    const present = entries.get(PREFIX + id) as unknown as Operation | undefined;
    const next = present && change(present);
    if (next) put(entries, next);
    else entries.delete(PREFIX + id);
  }
}

/** An operation with only the changes to some instances, if it has any. */
export function narrowed(
  operation: Operation,
  keeps: (key: InstanceKey) => boolean,
): Operation | undefined {
  const { added, updated, removed } = operation.changes;
  const changes = {
    added: added.filter(keeps),
    updated: updated.filter(keeps),
    removed: removed.filter(keeps),
  };
  if (countChanges(changes) === countChanges(operation.changes)) return operation;
  return countChanges(changes) > 0
    ? { ...operation, changes, edition: operation.edition + 1 }
    : undefined;
}

/** Moves the changes to some instances ahead of the rest. It gives the amendment, and their operations. */
export function bringingForward(
  operations: readonly Operation[],
  keys: ReadonlySet<string>,
): [amendment: (entries: Entries) => void, ids: string[]] {
  const ids = operations.map(() => newId());
  const amendment = (entries: Entries): void => {
    const first = operations[0]?.place ?? 0;
    const before = operationsIn(entries).findLast(({ place }) => place < first)?.place ?? first - 1;
    operations.forEach((one, at) => {
      revise(entries, [one], (operation) => {
        const chosen = narrowed(operation, (key) => keys.has(keyOf(key)));
        const place = before + ((first - before) * (at + 1)) / (operations.length + 1);
        if (chosen) put(entries, { ...chosen, id: ids[at] as string, place });
        return narrowed(operation, (key) => !keys.has(keyOf(key)));
      });
    });
  };
  return [amendment, ids];
}

/**
 * The first of some operations, and the later ones that cannot stand without it: those that use an
 * instance that it adds or removes, and those that go on from a value that it sets.
 */
export function withDependents(models: ModelSet, operations: readonly Operation[]): Operation[] {
  const [wholes, edited, fields] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const refersToWhole = (model: string, storedAt: (name: string) => Json | undefined): boolean =>
    (models.byName.get(model)?.refs ?? []).some(({ name, target }) =>
      idsIn(storedAt(name)).some((id) => wholes.has(keyOf({ model: target().modelName, id }))),
    );
  const needsEarlier = (changes: ChangeSet): boolean =>
    keysIn(changes).some((key) => wholes.has(keyOf(key))) ||
    changes.removed.some((key) => edited.has(keyOf(key))) ||
    changes.added.some(({ model, values }) => refersToWhole(model, (name) => own(values, name))) ||
    changes.updated.some(
      (update) =>
        refersToWhole(update.model, (name) => own(update.fields, name)?.newValue) ||
        Object.keys(update.fields).some((name) => fields.has(`${keyOf(update)}\0${name}`)),
    );
  return operations.filter(({ changes }, at) => {
    if (at > 0 && !needsEarlier(changes)) return false;
    for (const key of [...changes.added, ...changes.removed]) wholes.add(keyOf(key));
    for (const update of changes.updated) {
      edited.add(keyOf(update));
      // A field with a rule can take a later edit without an earlier one.
      for (const name of Object.keys(update.fields))
        if (!models.byName.get(update.model)?.byName.get(name)?.type.mergeRule)
          fields.add(`${keyOf(update)}\0${name}`);
    }
    return true;
  });
}
