import type { Base, Commit, CommitRequest, Terms } from '../records/back-repo.js';
import type { BranchHead } from '../records/branches/storage.js';
import type { ChangeSet } from '../records/change-set.js';
import { type PackedChanges, packChanges } from '../records/packing.js';
import type { Row } from '../records/row.js';
import { invalid } from '../schema/fields/refusal.js';
import { string } from '../schema/fields/text.js';
import { newId } from '../schema/ids.js';
import type { Delta } from '../state/delta.js';
import { toChangeSet } from './merging/deltas.js';
import { stampDeltas } from './merging/prepare.js';
import type { CommitDetails } from './options.js';

const TEXT = string().optional();

function text(details: CommitDetails, name: 'message' | 'author' | 'id'): string | null {
  try {
    return TEXT.store(details[name]) as string | null;
  } catch (error) {
    throw invalid('The commit', name, error);
  }
}

/** All of a commit but its revision. */
export function describeCommit(
  deltas: readonly Delta[],
  details: CommitDetails,
): Omit<Commit, 'revision'> {
  const counts = { added: 0, updated: 0, removed: 0 };
  for (const { before, row } of deltas) {
    if (!before) counts.added++;
    else if (row) counts.updated++;
    else counts.removed++;
  }
  return {
    id: text(details, 'id') ?? newId(),
    time: new Date(),
    message: text(details, 'message'),
    author: text(details, 'author'),
    counts,
  };
}

/**
 * A commit on its way. Back repos spread the rest into their log, so what is optional is inherited.
 * `changes` is an own property. With additions it is made on first use, from rows that nothing
 * edits afterwards. Once made it may have been amended, so it is then the only form on offer.
 */
export class Request implements CommitRequest {
  readonly id: string;
  readonly time: Date;
  readonly message: string | null;
  readonly author: string | null;
  readonly counts: Commit['counts'];
  readonly parent: number;
  declare readonly changes: ChangeSet;
  declare erases?: CommitRequest['erases'];
  declare merges?: BranchHead;
  readonly #deltas: readonly Delta[];
  #changes: ChangeSet | undefined;
  readonly #parentMark: string | undefined;
  readonly #terms: Terms | undefined;

  constructor(deltas: readonly Delta[], details: CommitDetails, base: Base, terms?: Terms) {
    const commit = describeCommit(deltas, details);
    stampDeltas(deltas, commit.time);
    this.id = commit.id;
    this.time = commit.time;
    this.message = commit.message;
    this.author = commit.author;
    this.counts = commit.counts;
    this.parent = base.revision;
    this.#deltas = deltas;
    this.#parentMark = base.mark;
    this.#terms = terms;
    // An accessor costs more than the records of a small edit, and saves only those of additions.
    if (commit.counts.added === 0) {
      this.changes = this.#changes = toChangeSet(deltas);
      return;
    }
    Object.defineProperty(this, 'changes', {
      enumerable: true,
      configurable: true,
      get: () => (this.#changes ??= toChangeSet(deltas)),
      set: (changes: ChangeSet) => {
        this.#changes = changes;
      },
    });
  }

  get parentMark(): string | undefined {
    return this.#parentMark;
  }

  get terms(): Terms | undefined {
    return this.#terms;
  }

  get rowChanges(): CommitRequest['rowChanges'] {
    if (this.#changes) return undefined;
    const added = new Map<string, Row[]>();
    const others: Delta[] = [];
    for (const delta of this.#deltas) {
      const { table, before, row } = delta;
      if (before || !row) others.push(delta);
      else if (!added.get(table.model.name)?.push(row)) added.set(table.model.name, [row]);
    }
    const { updated, removed } = toChangeSet(others);
    return { added, updated, removed };
  }

  get packed(): PackedChanges {
    return packChanges(this.changes);
  }
}
