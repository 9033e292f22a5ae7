import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { Commit } from '../records/back-repo.js';
import type { BranchHead } from '../records/branches/storage.js';
import { Footprint } from '../records/footprint.js';
import { ConflictError, IntegrityError, ValidationError } from '../schema/errors.js';
import { isPlainObject, mapValues } from '../schema/json.js';
import type { Edit } from '../state/edit.js';
import { cellOf } from '../state/holder.js';
import { revertEdits } from '../state/mutations.js';
import type { Store } from '../state/store.js';
import { backOff } from './back-off.js';
import { Draft } from './draft.js';
import { mayReadOthers, verifyDeltas } from './merging/prepare.js';
import { allDeltas, hasDeltas } from './merging/status.js';
import type { TransactionOptions } from './options.js';
import { TransactionLoads } from './parts/draft-loads.js';
import type { Pipeline, Prepared, Proposal } from './pipeline.js';
import type { Front, MakeFront, Upstream } from './upstream.js';

const SWAP_DEPTH = 3;
const RETRIES = 50;
const FIRST_LEASE_MS = 250;
const LONGEST_LEASE_MS = 2000;
const OVERTAKEN =
  'Another commit was made while this serializable transaction ran. Nothing was stored; try again.';

const READ_CHANGED =
  'Another commit changed what this transaction read. Nothing was stored; try again.';
const ADRIFT =
  'The back repo no longer has the commit that this transaction read. Nothing was stored; try again.';
const ERASED = 'An instance was erased while this transaction ran. Nothing was stored; try again.';

/** What a transaction needs of the stage that runs it. */
export interface Host {
  readonly upstream: Upstream;
  readonly pipeline: Pipeline;
  readonly makeFront: MakeFront;
}

/** It is given the draft as a program sees it, and as this layer does. */
type Handler<T> = (front: Front, draft: Draft) => T | Promise<T>;

/** One run of a handler on a draft of its own. */
class Attempt<T> implements Proposal {
  readonly policy = 'defer';
  readonly draft: Draft;
  /** Settles when the handler and the hooks have run, to whether there is anything to commit. */
  readonly ready: Promise<boolean>;
  result: T | undefined;
  commit: Commit | null | undefined;
  /** Whether it failed over another writer's commit, so that another run may succeed. */
  lostRace = false;
  #isPrepared = false;
  readonly #startedAt: number;
  readonly #reloads: number;
  readonly #erasures: number;
  readonly #operations: (readonly Edit[])[] = [];

  constructor(
    private readonly host: Host,
    handler: Handler<T>,
    readonly details: TransactionOptions,
  ) {
    const refusal =
      "A transaction's draft is committed when its handler returns, and by nothing else.";
    const { remote } = host.pipeline;
    this.draft = new Draft(remote.store, host.upstream, 'committed', refusal);
    this.#startedAt = remote.store.revision;
    this.#reloads = remote.reloads;
    this.#erasures = remote.erasures;
    this.draft.store.journal.recorders.add((edits, origin) => {
      if (origin !== 'load') this.#operations.push(edits);
    });
    this.ready = this.#run(host.makeFront(this.draft.store, this.draft), handler);
  }

  get merges(): BranchHead | undefined {
    return this.draft.merges;
  }

  prepare(): Prepared {
    const { remote } = this.host.pipeline;
    const { draft, details } = this;
    const isOvertaken = remote.store.revision !== this.#startedAt;
    if (remote.reloads !== this.#reloads) this.#lose(ADRIFT);
    if (remote.erasures !== this.#erasures) this.#lose(ERASED);
    // A merge may be stale because its branch has moved on, which only its handler can find out.
    if (this.#isPrepared && draft.merges) this.#lose(READ_CHANGED);
    this.#isPrepared = true;
    const isSerial = this.#isSerial();
    if (isOvertaken && isSerial) this.#lose(OVERTAKEN);
    try {
      const policy = { onConflict: details.onConflict, removalsConflict: true };
      if (draft.part instanceof TransactionLoads) {
        if (isOvertaken && !draft.part.catchUp(policy, draft.guards)) this.#lose(READ_CHANGED);
      } else if (isOvertaken || draft.parent.hasMoved) {
        draft.rebase('seen', policy, 'remote', (changed) => {
          if (draft.guards && changed.length > 0) this.#lose(READ_CHANGED);
        });
      }
      const deltas = allDeltas(draft.store);
      verifyDeltas(deltas);
      draft.part?.verify(deltas);
      if (isSerial) return { deltas, reads: 'all', erases: draft.erases?.() };
      return {
        deltas,
        reads: draft.guards || mayReadOthers(deltas) ? draft.parent.seen() : [],
      };
    } catch (error) {
      const kinds = [ConflictError, IntegrityError, ValidationError];
      this.lostRace ||= isOvertaken && kinds.some((kind) => error instanceof kind);
      throw error;
    }
  }

  /** A hook may have counted or queried, which no list of instances covers. */
  #isSerial(): boolean {
    const { guards, erases } = this.draft;
    if (this.details.serializable || guards === 'all' || erases) return true;
    return guards !== undefined && this.host.upstream.hooks.before.size > 0;
  }

  #lose(message: string): never {
    this.lostRace = true;
    throw Object.assign(new ConflictError([]), { message });
  }

  /** Hands back the instances that the handler added, as they were, so that they can be added again. */
  abandon(): void {
    const edits = this.#operations.flat();
    if (this.commit || !edits.some(({ kind }) => kind === 'add')) return;
    const { journal, dispatcher } = this.draft.store;
    journal.run(() => revertEdits(edits, dispatcher), 'checkout', false);
  }

  async #run(stage: Front, handler: Handler<T>): Promise<boolean> {
    const { store, hooks, part } = this.draft;
    try {
      this.result = await handler(stage, this.draft);
      if (part) await part.finishRemovals();
      if (this.details.hooks !== false) {
        await hooks.runBefore(stage, store, undefined, [
          ...hooks.before,
          ...this.host.upstream.hooks.before,
        ]);
        if (part) await part.finishRemovals();
      }
      collectUnseenEdits(store);
      return hasDeltas(store) || this.draft.erases !== undefined;
    } finally {
      this.lostRace ||= part instanceof TransactionLoads && part.isAdrift;
      store.journal.sealed = 'This transaction has ended. Await every edit inside its handler.';
    }
  }
}

/**
 * The first run is optimistic and holds nothing. A run after a conflict holds off other writers, so
 * it cannot lose again; but only for a lease, so that a slow handler, or one that waits for another
 * commit, blocks nobody for long.
 */
export async function runTransaction<T>(
  host: Host,
  handler: Handler<T>,
  options: TransactionOptions,
): Promise<T> {
  const { retries = RETRIES } = options;
  for (let run = 0; ; run++) {
    let attempt: Attempt<T> | undefined;
    const begin = (): Attempt<T> => {
      attempt = new Attempt(host, handler, options);
      return attempt;
    };
    try {
      const begun = run === 0 ? begin() : await underLease(host, begin, run);
      return await finish(host, begun);
    } catch (error) {
      attempt?.abandon();
      if (!attempt?.lostRace || run >= retries) throw error;
      if (run > 0) await backOff(run);
    } finally {
      void attempt?.draft.close();
    }
  }
}

/** A transaction for this layer's own use, which gives its commit. */
export async function commitDraft(
  host: Host,
  edit: (draft: Draft) => Promise<void>,
  options: TransactionOptions,
): Promise<Commit | null> {
  const stored: Commit[] = [];
  const handler: Handler<void> = (_front, draft) => {
    draft.hooks.after.add({ run: (commit) => stored.push(commit) });
    return edit(draft);
  };
  await runTransaction(host, handler, options);
  return stored[0] ?? null;
}

function underLease<T>(
  { pipeline }: Host,
  begin: () => Attempt<T>,
  run: number,
): Promise<Attempt<T>> {
  const lease = Math.min(FIRST_LEASE_MS * 2 ** (run - 1), LONGEST_LEASE_MS);
  const { remote, queue } = pipeline;
  return queue.run(() =>
    remote.exclusively(async () => {
      await remote.pull('defer');
      const attempt = begin();
      let timer: ReturnType<typeof setTimeout> | undefined;
      const expiry = new Promise<false>((resolve) => {
        timer = setTimeout(resolve, lease, false);
      });
      const isReady = await Promise.race([attempt.ready, expiry]).finally(() =>
        clearTimeout(timer),
      );
      const outcome = isReady ? await pipeline.tryAlone(attempt) : 'stale';
      if (outcome !== 'stale') attempt.commit = outcome;
      return attempt;
    }),
  );
}

async function finish<T>({ pipeline, upstream }: Host, attempt: Attempt<T>): Promise<T> {
  if ((await attempt.ready) && attempt.commit === undefined)
    attempt.commit = await pipeline.submit(attempt, Footprint);
  if (attempt.commit) {
    await upstream.hooks.runAfter(attempt.commit);
    await attempt.draft.hooks.runAfter(attempt.commit);
  }
  return withStageInstances(attempt.result, attempt.draft.store, pipeline.remote.store) as T;
}

/** A handler's result, with the stage's own instances for the draft's, which is about to close. */
function withStageInstances(
  value: unknown,
  draft: Store,
  stage: Store,
  depth = SWAP_DEPTH,
): unknown {
  const cell = cellOf(value);
  if (cell?.table?.store === draft)
    return stage.tableFor(cell.model).get(cell.id)?.instance ?? value;
  if (depth === 0 || !(Array.isArray(value) || isPlainObject(value))) return value;
  let changed = false;
  const swap = (part: unknown): unknown => {
    const swapped = withStageInstances(part, draft, stage, depth - 1);
    changed ||= swapped !== part;
    return swapped;
  };
  const copy = Array.isArray(value) ? value.map(swap) : mapValues(value, swap);
  return changed ? copy : value;
}
