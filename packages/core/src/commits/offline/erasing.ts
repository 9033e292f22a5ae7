import { countChanges, type InstanceKey } from '../../records/change-set.js';
import { StageError } from '../../schema/errors.js';
import { guarded } from '../guarded.js';
import { keyOf, keysIn, narrowed, operationsIn, revise } from './operations.js';
import type { Outbox } from './outbox.js';
import { refusalsAmong, replaceRefusal } from './refusals.js';

const NOTHING = { added: [], updated: [], removed: [] };
const ERASED = 'These changes were refused along with others, to an instance that has been erased.';

/** Takes erased instances out of the operations and refusals of every user of a ledger. */
export function eraseFromLedger(outbox: Outbox, keys: readonly InstanceKey[]): void {
  const erased = new Set(keys.map(keyOf));
  const stays = (key: InstanceKey): boolean => !erased.has(keyOf(key));
  outbox.ledger.amend((entries) => {
    const touched = operationsIn(entries).filter(({ changes }) => !keysIn(changes).every(stays));
    // One that has landed still tells other tabs how far the list is stored.
    revise(entries, touched, (one) => {
      const emptied = { ...one, changes: NOTHING, edition: one.edition + 1 };
      return narrowed(one, stays) ?? (one.landed === undefined ? undefined : emptied);
    });
    for (const refusal of refusalsAmong(entries)) {
      if (keysIn(refusal.changes).every(stays)) continue;
      const { added, updated, removed } = refusal.changes;
      const changes = {
        added: added.filter(stays),
        updated: updated.filter(stays),
        removed: removed.filter(stays),
      };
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
