import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { Commit } from '../records/back-repo.js';
import type { Queue } from '../records/queue.js';
import { ConflictError, IntegrityError, ValidationError } from '../schema/errors.js';
import { isPlainObject, mapValues } from '../schema/json.js';
import type { Edit } from '../state/edit.js';
import { cellOf } from '../state/holder.js';
import { revertEdits } from '../state/mutations.js';
import type { Store } from '../state/store.js';
import { Draft } from './draft.js';
import { verifyDeltas } from './merging/prepare.js';
import { allDeltas, hasDeltas } from './merging/status.js';
import type { TransactionOptions } from './options.js';
import { backOff, type Remote } from './remote.js';
import type { Front, MakeFront, Upstream } from './upstream.js';

const SWAP_DEPTH = 3;
const RETRIES = 50;
const FIRST_LEASE_MS = 250;
const LONGEST_LEASE_MS = 2000;
const OVERTAKEN =
  'Another commit was made while this serializable transaction ran. Nothing was stored; try again.';

const ADRIFT =
  'The back repo no longer has the commit that this transaction read. Nothing was stored; try again.';

/** What a transaction needs of the stage that runs it. */
export interface Host {
  readonly upstream: Upstream;
  readonly remote: Remote;
  readonly queue: Queue;
  readonly makeFront: MakeFront;
}

/** One run of a handler on a draft of its own. */
class Attempt<T> {
  readonly draft: Draft;
  /** Settles when the handler and the hooks have run, to whether there is anything to commit. */
  readonly ready: Promise<boolean>;
  result: T | undefined;
  commit: Commit | null | undefined;
  /** Whether it failed over another writer's commit, so that another run may succeed. */
  lostRace = false;
  readonly #startedAt: number;
  readonly #reloads: number;
  readonly #operations: (readonly Edit[])[] = [];

  constructor(
    private readonly host: Host,
    handler: (draft: Front) => T | Promise<T>,
    private readonly options: TransactionOptions,
  ) {
    const refusal =
      "A transaction's draft is committed when its handler returns, and by nothing else.";
    this.draft = new Draft(host.remote.store, host.upstream, 'committed', refusal);
    this.#startedAt = host.remote.store.revision;
    this.#reloads = host.remote.reloads;
    this.draft.store.journal.recorders.add((edits) => this.#operations.push(edits));
    this.ready = this.#run(host.makeFront(this.draft.store, this.draft), handler);
  }

  /** Tries once to store the draft. The caller holds the turn. */
  async send(): Promise<Commit | null | 'stale'> {
    const { remote } = this.host;
    const isAdrift = remote.reloads !== this.#reloads;
    if (isAdrift || (this.options.serializable && remote.store.revision !== this.#startedAt)) {
      this.lostRace = true;
      throw Object.assign(new ConflictError([]), { message: isAdrift ? ADRIFT : OVERTAKEN });
    }
    let deltas: ReturnType<typeof allDeltas>;
    try {
      this.draft.rebase('seen', { onConflict: this.options.onConflict, removalsConflict: true });
      deltas = allDeltas(this.draft.store);
      verifyDeltas(deltas);
    } catch (error) {
      const refused = [ConflictError, IntegrityError, ValidationError].some(
        (kind) => error instanceof kind,
      );
      this.lostRace = refused && remote.store.revision !== this.#startedAt;
      throw error;
    }
    const outcome = deltas.length === 0 ? null : await remote.send(deltas, this.options);
    if (outcome !== 'stale') this.commit = outcome;
    return outcome;
  }

  /** Hands back the instances that the handler added, as they were, so that they can be added again. */
  abandon(): void {
    const edits = this.#operations.flat();
    if (this.commit || !edits.some(({ kind }) => kind === 'add')) return;
    const { journal, dispatcher } = this.draft.store;
    journal.run(() => revertEdits(edits, dispatcher), 'checkout', false);
  }

  async #run(stage: Front, handler: (draft: Front) => T | Promise<T>): Promise<boolean> {
    const { store, hooks } = this.draft;
    try {
      this.result = await handler(stage);
      if (this.options.hooks !== false) {
        await hooks.runBefore(stage, store, undefined, [
          ...hooks.before,
          ...this.host.upstream.hooks.before,
        ]);
      }
      collectUnseenEdits(store);
      return hasDeltas(store);
    } finally {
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
  handler: (draft: Front) => T | Promise<T>,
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

function underLease<T>(
  { remote, queue }: Host,
  begin: () => Attempt<T>,
  run: number,
): Promise<Attempt<T>> {
  const lease = Math.min(FIRST_LEASE_MS * 2 ** (run - 1), LONGEST_LEASE_MS);
  return queue.run(() =>
    remote.exclusively(async () => {
      await remote.pull('defer');
      const attempt = begin();
      let timer: ReturnType<typeof setTimeout> | undefined;
      const expiry = new Promise<false>((resolve) => {
        timer = setTimeout(resolve, lease, false);
      });
      if (await Promise.race([attempt.ready, expiry]).finally(() => clearTimeout(timer)))
        await attempt.send();
      return attempt;
    }),
  );
}

async function finish<T>({ remote, queue, upstream }: Host, attempt: Attempt<T>): Promise<T> {
  if ((await attempt.ready) && attempt.commit === undefined) {
    await queue.run(async () => {
      if ((await attempt.send()) !== 'stale') return;
      await remote.winRace(async () => {
        await remote.pull('defer');
        return attempt.send();
      });
    });
  }
  if (attempt.commit) {
    await upstream.hooks.runAfter(attempt.commit);
    await attempt.draft.hooks.runAfter(attempt.commit);
  }
  return withStageInstances(attempt.result, attempt.draft.store, remote.store) as T;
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
