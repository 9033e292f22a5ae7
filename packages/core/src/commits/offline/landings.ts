import type { Base, Commit, History } from '../../records/back-repo.js';
import { StageError } from '../../schema/errors.js';
import { guarded } from '../guarded.js';
import { type Operation, revise } from './operations.js';
import type { Outbox } from './outbox.js';
import { refuse } from './refusals.js';

const IN_DOUBT =
  'These changes were sent, and the history that would say whether they were stored has been pruned. ' +
  'Check the data before retrying them.';

/** Finds out which operations of an outbox have been stored, by whichever tab. */
export class Landings {
  /** Set while operations may have been sent without the ledger saying so. */
  isUnsure = false;
  /** The ids of this stage's own commits that have had no answer. */
  readonly unanswered = new Set<string>();

  constructor(private readonly outbox: Outbox) {}

  /** Whether only a pull can show what is left to send. */
  get isInDoubt(): boolean {
    const { waiting } = this.outbox;
    return waiting.some(({ sentAs }) => this.isUnsure || sentAs !== undefined);
  }

  /**
   * Brings the ledger up to a commit that the stage is about to reach. It is read after the news was,
   * so it shows as sent whatever the news may hold. `known` are commits that were just answered.
   */
  async learn(to: Base, known: readonly Commit[], reloaded?: 'lost' | 'pruned'): Promise<void> {
    const { outbox } = this;
    const { upstream, remote } = outbox.link;
    const { history, root } = upstream;
    await outbox.ledger.refresh();
    if (reloaded === 'lost') outbox.rewind(to.revision);
    for (const commit of known) this.noteStored(commit.id, commit.revision);
    if (!this.isInDoubt || !history) return;
    const oldest = outbox.waiting.reduce(
      (least, { revision }) => Math.min(least, revision),
      Infinity,
    );
    const after = this.isUnsure || reloaded === 'lost' ? oldest : Math.max(oldest, root.revision);
    if (after < to.revision) {
      const query = { after, before: to.revision + 1, limit: to.revision - after };
      const commits = await guarded('read its history', () => history.log(query));
      for (const commit of commits.toReversed()) {
        if (commit.revision > after) this.noteStored(commit.id, commit.revision);
        if (this.unanswered.delete(commit.id)) remote.recovered.push(commit);
      }
      if (reloaded === 'pruned' || this.isUnsure) await this.#giveUpIfPruned(after);
    }
    this.isUnsure = false;
  }

  /** Notes that the batch with this commit id is stored, if there is one. */
  noteStored(commit: string, revision: number): void {
    const { ledger, waiting } = this.outbox;
    const batch = waiting.slice(
      0,
      1 + waiting.findIndex(({ id, sentAs = id }) => sentAs === commit),
    );
    const land = (one: Operation): Operation => ({
      ...one,
      sentAs: undefined,
      landed: one.landed ?? revision,
    });
    if (batch.length > 0) ledger.amend((entries) => revise(entries, batch, land));
  }

  /** Sending a batch again that may be stored could count it twice. */
  async #giveUpIfPruned(revision: number): Promise<void> {
    const { outbox } = this;
    const sent = (): Operation[] => {
      const { waiting } = outbox;
      return waiting.slice(0, 1 + waiting.findLastIndex(({ sentAs }) => sentAs !== undefined));
    };
    const { history } = outbox.link.upstream;
    if (!history || sent().length === 0) return;
    const isPruned = await guarded('read its history', () => lacksCommitsAfter(history, revision));
    if (isPruned && sent().length > 0) refuse(outbox, sent(), new StageError('HISTORY', IN_DOUBT));
  }
}

/** A migration puts earlier data out of reach too, but leaves the list of commits. */
async function lacksCommitsAfter(history: History, revision: number): Promise<boolean> {
  const breaks = await history.breaks?.();
  if (breaks) return revision < breaks.horizon;
  try {
    return (await history.diff(revision, revision)) === 'pruned';
  } catch (error) {
    if (error instanceof StageError && error.code === 'HISTORY') return false;
    throw error;
  }
}
