import type { ChangeSet } from '../change-set.js';
import type { Admitted } from '../groups.js';

/** An admitted commit with the changes that a projection has made of its own. */
export function withChanges({ request, commit, ...rest }: Admitted, changes: ChangeSet): Admitted {
  const { added, updated, removed } = changes;
  const counts = { added: added.length, updated: updated.length, removed: removed.length };
  const { id, time, message, author } = commit;
  return {
    ...rest,
    request: { id, time, message, author, counts, changes, parent: request.parent },
    commit: { ...commit, counts },
  };
}
