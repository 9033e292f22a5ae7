import type { Subscribable, Unsubscribe } from '../../objects/reactive/subscribable.js';
import { Watch } from '../../objects/reactive/watch.js';
import type { ChangeSet } from '../../records/change-set.js';
import { knownOptions, requireFunction } from '../../schema/arguments.js';
import { brand } from '../../schema/brand.js';
import { misuse } from '../../schema/errors.js';
import { Reader } from '../../state/signals.js';
import type { Link } from '../backlog.js';
import { Application } from '../merging/apply.js';
import { checkPolicy, type OnConflict } from '../merging/conflicts.js';
import { connectionOf } from './connection.js';
import { Outbox } from './outbox.js';
import { dismiss, errorOf, type Refusal, refusalsIn } from './refusals.js';
import { lackedBy } from './replaying.js';

/** `'waiting'` means that edits cannot be sent just now, and are kept until they can. */
export type SavingState = 'saved' | 'saving' | 'waiting';

/** An operation that could not be committed, with those that depended on it. */
export interface RefusedEdit {
  readonly id: string;
  readonly changes: ChangeSet;
  readonly error: Error;
  /** Stages the changes again, as a new operation. If that is refused at once, this entry stays. */
  retry(options?: { readonly onConflict?: OnConflict | undefined }): Promise<void>;
  /** Gives the changes up. */
  dismiss(): void;
}

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 10_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** What `autoCommit` gives. `watch` can follow `state`, `error` and `refused`. */
export class AutoCommit implements Subscribable<SavingState> {
  static {
    brand(AutoCommit);
  }

  readonly #outbox: Outbox;
  readonly #delay: number;
  readonly #stop: () => void;
  #refused: readonly RefusedEdit[] = [];
  #error: Error | undefined;
  #failures = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #running = 0;
  #isClosed = false;

  /** @internal */
  constructor(link: Link, delay: number) {
    this.#outbox = outboxOf(link);
    this.#delay = Math.min(delay, LONGEST_TIMER_MS);
    const reader = new Reader(() => this.#schedule());
    reader.dependOn(this.#outbox.signals, this.#outbox);
    const unsubscribe = connectionOf(link)?.subscribe((state) => {
      if (state === 'online' && this.#error) this.#startIn(0);
      this.#outbox.announce();
    });
    this.#stop = () => {
      reader.release();
      unsubscribe?.();
    };
    this.#schedule();
  }

  get state(): SavingState {
    const { waiting, ledger, link } = this.#tracked();
    if (waiting.length === 0) return 'saved';
    const isAway = this.#error || ['offline', 'outdated'].includes(connectionOf(link)?.value ?? '');
    return isAway && (ledger.isWritten || ledger.failure) ? 'waiting' : 'saving';
  }

  /** Why the last attempt failed, while edits are waiting. */
  get error(): Error | undefined {
    return this.#tracked().waiting.length > 0 ? this.#error : undefined;
  }

  /** What was taken off the stage, oldest first. The array stays `===` until it changes. */
  get refused(): readonly RefusedEdit[] {
    const known = this.#refused;
    const now = refusalsIn(this.#tracked()).map(
      (refusal) => known.find(({ id }) => id === refusal.id) ?? this.#entryFor(refusal),
    );
    if (now.length !== known.length || now.some((one, at) => one !== known[at]))
      this.#refused = Object.freeze(now);
    return this.#refused;
  }

  /** Calls `listener` with the state at once, and whenever `state`, `error` or `refused` changes. */
  subscribe(listener: (state: SavingState) => void): Unsubscribe {
    requireFunction('subscribe', listener);
    const read = (): unknown[] => [this.state, this.error, ...this.refused.map(({ id }) => id)];
    return new Watch(read).subscribe(([state]) => listener(state as SavingState));
  }

  /** Commits now. It resolves when all so far is stored or refused, and rejects if that has to wait. */
  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#running++;
    try {
      await this.#outbox.sender.drain();
      [this.#error, this.#failures] = [undefined, 0];
    } catch (error) {
      this.#error = error as Error;
      this.#failures++;
      throw error;
    } finally {
      this.#running--;
      this.#outbox.announce();
    }
  }

  /** Stops committing. What is not stored stays on the stage, and in its working copy. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    this.#stop();
  }

  #tracked(): Outbox {
    this.#outbox.signals.track(this.#outbox);
    return this.#outbox;
  }

  #schedule(): void {
    if (this.#timer !== undefined || this.#running > 0 || this.#outbox.waiting.length === 0) return;
    const backOff = Math.min(FIRST_RETRY_MS * 2 ** (this.#failures - 1), LONGEST_RETRY_MS);
    this.#startIn(this.#error ? backOff : this.#delay);
  }

  #startIn(ms: number): void {
    clearTimeout(this.#timer);
    if (this.#isClosed || this.#outbox.link.isClosing()) return;
    this.#timer = setTimeout(() => this.flush().catch(() => {}), ms);
  }

  #entryFor(refusal: Refusal): RefusedEdit {
    const outbox = this.#outbox;
    const { id, changes } = refusal;
    const { root, part } = outbox.link.upstream;
    const retry: RefusedEdit['retry'] = async (options = {}) => {
      const onConflict = checkPolicy(knownOptions('retry', options, ['onConflict']).onConflict);
      const apply = (): void => {
        // A second click, or another tab, must not stage it twice.
        if (!refusalsIn(outbox).some((one) => one.id === id)) return;
        root.journal.assertWritable();
        root.journal.run(() => new Application(root, onConflict).run(changes));
        dismiss(outbox, id);
      };
      if (part) await part.holding(lackedBy(root, [{ changes }]), apply);
      else apply();
    };
    return {
      id,
      changes,
      error: errorOf(outbox, refusal),
      retry,
      dismiss: () => dismiss(outbox, id),
    };
  }
}

/** The stage's outbox. One without a working copy is given one in memory. */
function outboxOf(link: Link): Outbox {
  const { backlog, store } = link.remote;
  store.journal.assertWritable();
  if (backlog instanceof Outbox) return backlog;
  if (store.unanswered.byId.size > 0 || store.journal.inOperation)
    throw misuse(
      'autoCommit() cannot start in a batch, or before an earlier commit has succeeded.',
    );
  const outbox = new Outbox(link, undefined);
  outbox.start();
  return outbox;
}
