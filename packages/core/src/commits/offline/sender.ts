import {
  collectUnseenEdits,
  refusalOf,
  stopComparingOpaque,
} from '../../objects/nested/handed-out.js';
import type { Commit } from '../../records/back-repo.js';
import { SchemaError } from '../../schema/errors.js';
import type { Place } from '../../state/delta.js';
import type { Draft } from '../draft.js';
import { selectDeltas } from '../merging/prepare.js';
import type { CommitDetails } from '../options.js';
import {
  bringingForward,
  keyOf,
  type Operation,
  operationsIn,
  revise,
  withDependents,
} from './operations.js';
import type { Outbox } from './outbox.js';
import { isPassing, refuse } from './refusals.js';
import { lackedBy, Replay } from './replaying.js';

const OUTDATED =
  'A tab with later models has made edits that come first. Reload this one, or leave them to that tab.';

const MOST_LOADS = 100;

/** Carries an error that is the fault of the operations, whatever its kind. */
class Unfit {
  constructor(readonly error: unknown) {}
}

/** Commits the operations of an outbox, in order, one tab at a time. */
export class Sender {
  constructor(private readonly outbox: Outbox) {}

  /** `stage.commit()`: what is waiting now is stored together, or stays as it is. */
  commit(details: CommitDetails, only: readonly Place[] | undefined): Promise<Commit | null> {
    const { outbox } = this;
    const { remote } = outbox.link;
    const { store } = remote;
    collectUnseenEdits(store);
    const deltas = selectDeltas(store, only);
    for (const { cell } of deltas) if (refusalOf(cell)) throw refusalOf(cell);
    if (!only) stopComparingOpaque(store);
    const keys = new Set(deltas.map(({ table, id }) => keyOf({ model: table.model.name, id })));
    const ids = new Set(outbox.waiting.map(({ id }) => id));
    return this.#inTurn(async () => {
      let commit: Commit | null = remote.recovered.at(-1) ?? null;
      const send = async (batch: readonly Operation[], given: CommitDetails): Promise<void> => {
        if (batch.length === 0) return;
        commit = (await this.#send(batch, given).catch(rethrow)) ?? commit;
      };
      const { waiting } = outbox;
      const unanswered = waiting.slice(0, 1 + waiting.findLastIndex(({ sentAs }) => sentAs));
      await send(unanswered, { ...details, id: unanswered.at(-1)?.sentAs });
      let rest = outbox.waiting.filter(({ id }) => ids.has(id));
      if (only) {
        const [amendment, chosen] = bringingForward(rest, keys);
        outbox.ledger.amend(amendment);
        outbox.align();
        rest = outbox.waiting.filter(({ id }) => chosen.includes(id));
      }
      await send(this.#upTo(rest), details);
      return commit;
    });
  }

  /**
   * Stores what is waiting now, but for what is refused. A batch that is refused is halved until the
   * operation at fault is alone. It rejects only for a reason that may pass.
   */
  drain(): Promise<void> {
    const { outbox } = this;
    const { link } = outbox;
    collectUnseenEdits(link.remote.store);
    const ids = new Set(outbox.waiting.map(({ id }) => id));
    const run = async (): Promise<void> => {
      for (let most = Infinity; ; ) {
        const due = this.#upTo(outbox.waiting.filter(({ id }) => ids.has(id))).slice(0, most);
        const sent = due.findIndex(({ sentAs }) => sentAs);
        const batch = sent < 0 ? due : due.slice(0, sent + 1);
        if (batch.length === 0) return;
        try {
          await this.#send(batch, { id: batch.at(-1)?.sentAs });
        } catch (thrown) {
          if (isPassing(thrown) || link.isClosing()) rethrow(thrown);
          most = batch.length > 1 ? Math.ceil(batch.length / 2) : Infinity;
          const { waiting } = outbox;
          if (batch.length > 1 || waiting[0]?.id !== batch[0]?.id) continue;
          const error = thrown instanceof Unfit ? thrown.error : thrown;
          refuse(outbox, withDependents(link.remote.store.models, waiting), error);
          outbox.align();
        }
      }
    };
    return this.#inTurn(run, link.whileOpen);
  }

  /** The waiting operations from the first to the last of these. */
  #upTo(operations: readonly Operation[]): Operation[] {
    const { waiting } = this.outbox;
    return waiting.slice(0, 1 + waiting.findIndex(({ id }) => id === operations.at(-1)?.id));
  }

  #inTurn<T>(
    work: () => Promise<T>,
    around = (inner: () => Promise<T>): Promise<T> => inner(),
  ): Promise<T> {
    const { outbox } = this;
    const { ledger, landings, link } = outbox;
    return ledger.exclusively(() =>
      around(async () => {
        try {
          await ledger.refresh();
          outbox.followRenames();
          // With a disk that fails, another tab may have sent something without being able to say so.
          landings.isUnsure ||= ledger.failure !== undefined;
          if (outbox.waiting.length > 0 && (outbox.isBehind || landings.isInDoubt))
            await link.pull();
          if (landings.isInDoubt && landings.isUnsure)
            await landings.learn(link.remote.store.base, []);
          outbox.align();
          return await work();
        } finally {
          await ledger.write();
        }
      }),
    );
  }

  /** Commits a batch from the front of the list, as a transaction that runs again if its rows are touched. */
  async #send(batch: readonly Operation[], details: CommitDetails): Promise<Commit | null> {
    const { outbox } = this;
    const { ledger, landings, link } = outbox;
    if (batch.some((one) => outbox.isBeyond(one))) throw new SchemaError(OUTDATED);
    await ledger.write();
    // A disk that cannot be written will offer its operations again, and knows a commit only by their ids.
    const stored = new Set(
      ledger.failure === undefined ? [] : operationsIn(ledger.stored).map(({ id }) => id),
    );
    const known = 1 + batch.findLastIndex((one) => stored.has(one.id));
    if (known > 0 && known < batch.length) {
      const first = await this.#send(batch.slice(0, known), { ...details, id: undefined });
      return (await this.#send(batch.slice(known), details)) ?? first;
    }
    const last = batch.at(-1) as Operation;
    const id = (known > 0 ? last.sentAs : details.id) ?? last.id;
    const mark = (sentAs: string | undefined): void =>
      ledger.amend((entries) => revise(entries, [last], (one) => ({ ...one, sentAs })));
    mark(id);
    await ledger.write();
    try {
      const apply = (draft: Draft): Promise<void> => this.#apply(draft, batch, details);
      const commit = await link.transact(apply, { ...details, id, retries: Infinity });
      const { store } = link.remote;
      // A batch that comes to nothing makes no commit. Whatever of it is still waiting is done.
      const rest = this.#upTo(
        outbox.waiting.filter((one) => batch.some((own) => own.id === one.id)),
      );
      const landed = commit?.revision ?? store.revision;
      ledger.amend((entries) =>
        revise(entries, rest, (one) => ({ ...one, sentAs: undefined, landed })),
      );
      outbox.align();
      return commit;
    } catch (error) {
      if (isPassing(error) || link.isClosing()) landings.unanswered.add(id);
      else mark(undefined);
      throw error;
    }
  }

  async #apply(
    draft: Draft,
    batch: readonly Operation[],
    { onConflict }: CommitDetails,
  ): Promise<void> {
    const { store, part } = draft;
    const ids = new Set(batch.map(({ id }) => id));
    const operations = this.outbox.waiting.filter(({ id }) => ids.has(id));
    draft.guards = 'instances';
    const fault = onConflict !== 'ours' && (await this.outbox.rewrites.faultIn(operations));
    if (fault) throw new Unfit(fault);
    const replay = (): void => {
      const replaying = new Replay(store);
      try {
        store.journal.run(() => {
          for (const operation of operations) replaying.apply(operation, onConflict);
        });
      } catch (error) {
        throw new Unfit(error);
      }
    };
    if (!part) return replay();
    // A model's check may read rows that have gone from the stage since the edit was made.
    for (let loads = 0; ; loads++) {
      try {
        return await part.holding(lackedBy(store, operations), replay);
      } catch (thrown) {
        const mayLack = thrown instanceof Unfit && loads < MOST_LOADS;
        if (!mayLack || !(await part.mend(thrown.error))) throw thrown;
      }
    }
  }
}

function rethrow(thrown: unknown): never {
  throw thrown instanceof Unfit ? thrown.error : thrown;
}
