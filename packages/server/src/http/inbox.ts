import { type ChangeSet, squashChanges } from '@stagekit/core';
import type { News, Push } from '../wire/protocol.js';

const MOST_KEPT = 1000;

/** The change sets that were pushed and not yet pulled, so that a live pull needs no request. */
export class Inbox {
  #pushes: Push[] = [];

  add(push: Push): void {
    if (this.#pushes.length >= MOST_KEPT) this.#pushes = [{ revision: push.revision }];
    else this.#pushes.push(push);
  }

  clear(): void {
    this.#pushes = [];
  }

  /** Empties the inbox. It gives the news since `from` if it held all of it, with no gap. */
  take(from: number): News | undefined {
    const pushes = this.#pushes;
    this.clear();
    const last = pushes.at(-1);
    if (!last || pushes.some(({ changes }) => !changes)) return undefined;
    const sets: ChangeSet[] = [];
    let revision = from;
    for (const push of pushes) {
      if (push.revision <= from) continue;
      if (push.from !== revision) return undefined;
      sets.push(push.changes as ChangeSet);
      revision = push.revision;
    }
    if (revision !== last.revision) return undefined;
    return { revision, id: last.id, changes: squashChanges(sets) };
  }
}
