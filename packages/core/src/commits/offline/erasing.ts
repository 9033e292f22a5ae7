import {
  type ChangeSet,
  countChanges,
  type InstanceKey,
  type InstanceRecord,
  type InstanceUpdate,
} from '../../records/change-set.js';
import { idsIn } from '../../records/row.js';
import { StageError } from '../../schema/errors.js';
import { equalJson, type Json, own } from '../../schema/json.js';
import { canBeCleared, type RefField } from '../../schema/model-info.js';
import type { ModelSet } from '../../schema/model-set.js';
import { guarded } from '../guarded.js';
import { keyOf, operationsIn, revise } from './operations.js';
import type { Outbox } from './outbox.js';
import { refusalsAmong, replaceRefusal } from './refusals.js';

const ERASED = 'These changes were refused along with others, to an instance that has been erased.';

/** Takes erased instances, and new refs to them, out of change sets that it is given oldest first. */
class Scrubber {
  /** The erased instances, and the new ones that cannot stand without them. */
  readonly #gone: Set<string>;

  constructor(
    private readonly models: ModelSet,
    keys: readonly InstanceKey[],
  ) {
    this.#gone = new Set(keys.map(keyOf));
  }

  /** What is left of some changes, unless that is all of them. */
  rest(changes: ChangeSet): ChangeSet | undefined {
    for (let size = -1; size < this.#gone.size; ) {
      size = this.#gone.size;
      for (const record of changes.added) if (this.#hangs(record)) this.#gone.add(keyOf(record));
    }
    const stays = (key: InstanceKey): boolean => !this.#gone.has(keyOf(key));
    const rest = {
      added: changes.added.filter(stays).map((record) => this.#record(record)),
      updated: changes.updated.filter(stays).flatMap((update) => this.#update(update)),
      removed: changes.removed.filter(stays),
    };
    return equalJson(rest as unknown as Json, changes as unknown as Json) ? undefined : rest;
  }

  #refsOf({ model }: InstanceKey): readonly RefField[] {
    return this.models.byName.get(model)?.refs ?? [];
  }

  #isGone({ target }: RefField, id: string): boolean {
    return this.#gone.has(keyOf({ model: target().modelName, id }));
  }

  #isHit(field: RefField, stored: Json | undefined): boolean {
    return idsIn(stored).some((id) => this.#isGone(field, id));
  }

  #cleared(field: RefField, stored: Json | undefined): Json {
    return field.many ? idsIn(stored).filter((id) => !this.#isGone(field, id)) : null;
  }

  #hangs(record: InstanceRecord): boolean {
    return this.#refsOf(record).some(
      (field) => !canBeCleared(field) && this.#isHit(field, own(record.values, field.name)),
    );
  }

  #record(record: InstanceRecord): InstanceRecord {
    const values = { ...record.values };
    for (const field of this.#refsOf(record)) {
      const stored = own(values, field.name);
      if (this.#isHit(field, stored)) values[field.name] = this.#cleared(field, stored);
    }
    return { ...record, values };
  }

  #update(update: InstanceUpdate): InstanceUpdate | [] {
    const fields = { ...update.fields };
    for (const field of this.#refsOf(update)) {
      const change = own(fields, field.name);
      if (!change || !this.#isHit(field, change.newValue)) continue;
      const oldValue = this.#cleared(field, change.oldValue);
      const newValue = this.#cleared(field, change.newValue);
      if (equalJson(oldValue, newValue)) delete fields[field.name];
      else fields[field.name] = { oldValue, newValue };
    }
    return update.order || Object.keys(fields).length > 0 ? { ...update, fields } : [];
  }
}

/** Takes erased instances out of the operations and refusals of every user of a ledger. */
export function eraseFromLedger(outbox: Outbox, keys: readonly InstanceKey[]): void {
  outbox.ledger.amend((entries) => {
    const scrubber = new Scrubber(outbox.link.upstream.root.models, keys);
    revise(entries, operationsIn(entries), (one) => {
      const changes = scrubber.rest(one.changes);
      if (!changes) return one;
      // One that has landed still tells other tabs how far the list is stored.
      const isNeeded = countChanges(changes) > 0 || one.landed !== undefined;
      return isNeeded ? { ...one, changes, edition: one.edition + 1 } : undefined;
    });
    for (const refusal of refusalsAmong(entries)) {
      const changes = scrubber.rest(refusal.changes);
      if (!changes) continue;
      // The error may quote values too.
      const error = new StageError(refusal.error.code ?? 'CONFLICT', ERASED);
      replaceRefusal(outbox, entries, refusal, countChanges(changes) > 0 && { changes, error });
    }
  });
}

/** For a stage that has loaded afresh, and so never hears of erasures since the ledger was written. */
export async function catchUpOnErasures(outbox: Outbox): Promise<void> {
  const { history, root } = outbox.link.upstream;
  const { entries } = outbox.ledger;
  const oldest = [...operationsIn(entries), ...refusalsAmong(entries)].reduce(
    (least, { revision }) => Math.min(least, revision),
    root.revision,
  );
  if (oldest === root.revision) return;
  const keys = await guarded('read its history', async () =>
    history?.erased?.(oldest, root.revision),
  );
  if (keys?.length) eraseFromLedger(outbox, keys);
}
