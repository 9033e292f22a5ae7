/// <reference lib="esnext.disposable" preserve="true" />
// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import {
  knownOptions,
  type OptionRules,
  requireFunction,
  takesAtMost,
  wholeNumber,
} from '../arguments.js';
import type { BackRepo, Commit } from '../back-repo/back-repo.js';
import { MemoryStore } from '../back-repo/memory-store.js';
import { refuseLookalike } from '../brand.js';
import type { ChangeSet } from '../changes/change-set.js';
import { checkPolicy } from '../changes/clash.js';
import { collectLent } from '../changes/status.js';
import { misuse } from '../errors.js';
import { Subscriptions } from '../events/subscriptions.js';
import type { StageListen } from '../events/typed-selectors.js';
import { show } from '../fields/refusal.js';
import { diff, draftAt, type LogOptions, log, prune, revert } from '../history/past.js';
import type { Migration } from '../migrations/migration.js';
import { collectModels } from '../model/describe.js';
import type { AnyModels, Instance } from '../model/model-types.js';
import { FLAG } from '../option-rules.js';
import type { Unsubscribe } from '../reactive/subscribable.js';
import { Store } from '../store/store.js';
import { ForkLink } from '../sync/draft-link.js';
import type { Link } from '../sync/link.js';
import type { CommitOptions, TransactionOptions } from '../sync/options.js';
import { RepoLink } from '../sync/repo-link.js';
import { type MergeOptions, placesOf, policyOf, StageEditor } from './stage-editor.js';

/** The second argument of `Stage.open`. */
export interface OpenOptions {
  /** Where commits go. By default they stay in memory. */
  readonly backRepo?: BackRepo | undefined;
  /** Pulls other writers' commits as they happen. */
  readonly live?: boolean | undefined;
  /** Changes to stored data that the models cannot imply, oldest first. */
  readonly migrations?: readonly Migration[] | undefined;
}

const COMMIT_DETAILS: OptionRules = {
  message: null,
  author: null,
  id: null,
  hooks: ['true or false', (value) => typeof value === 'boolean'],
  onConflict: null,
};

/** Holds typed instances, tells of their changes, and commits them to a back repo. */
export class Stage<Models = AnyModels> extends StageEditor {
  /** Listens until the returned function is called. */
  readonly on: StageListen<Models, Unsubscribe>;
  /** Listens for one event. */
  readonly once: StageListen<Models, Unsubscribe>;
  /** Stops a listener that was added with the same arguments. */
  readonly off: StageListen<Models, void>;
  readonly #store: Store;
  readonly #link: Link;

  private constructor(store: Store, link: Link) {
    if (!link) throw misuse('Make a stage with await Stage.open(models).');
    super(store);
    this.#store = store;
    this.#link = link;
    const { on, once, off } = new Subscriptions({ store }).calls;
    this.on = on;
    this.once = once;
    this.off = off;
  }

  /** Opens a stage for an object or module of model classes, and checks out its back repo. */
  static async open<Models extends object>(
    models: Models,
    options: OpenOptions = {},
  ): Promise<Stage<Models>> {
    takesAtMost('Stage.open', 2, arguments);
    const known = knownOptions('Stage.open', options, {
      backRepo: null,
      live: FLAG,
      migrations: ['an array', Array.isArray],
    });
    const { backRepo = new MemoryStore(), live = false, migrations = [] } = known;
    const store = new Store(collectModels(models));
    const link = new RepoLink(store, backRepo, (draft, to) => new Stage(draft, to));
    await link.open(migrations, live);
    return new Stage(store, link);
  }

  /** @internal */
  static storeOf(stage: Stage): Store {
    if (stage instanceof Stage && #store in stage) return stage.#store;
    refuseLookalike(stage);
    throw misuse(`Expected a stage, got ${show(stage)}.`);
  }

  /** Stores the uncommitted changes atomically and durably. It gives `null` if there are none. */
  async commit(options: CommitOptions = {}): Promise<Commit | null> {
    takesAtMost('commit', 1, arguments);
    this.#assertOutsideBatch('commit');
    checkPolicy(knownOptions('commit', options, { only: null, ...COMMIT_DETAILS }).onConflict);
    return this.#link.commit(this as Stage, options, placesOf(this.#store, options.only));
  }

  /** Takes in what others have committed, and keeps local edits. */
  async pull(options: MergeOptions = {}): Promise<void> {
    takesAtMost('pull', 1, arguments);
    this.#assertOutsideBatch('pull');
    await this.#link.pull(policyOf('pull', options));
  }

  /** Drops uncommitted edits, all or those of some instances, and loads the latest in place. */
  async checkout(options: { readonly only?: Iterable<Instance> | undefined } = {}): Promise<void> {
    this.#assertOutsideBatch('checkout');
    await this.#link.checkout(
      placesOf(this.#store, knownOptions('checkout', options, ['only']).only),
    );
    this.#store.dispatcher.emitter.emit('checkout', { revision: this.#store.revision });
  }

  /**
   * Runs `handler` on a private draft of the committed state. Its edits are committed together or
   * not at all, and it is run again if they conflict with another writer's.
   */
  async transaction<T>(
    handler: (draft: Stage<Models>) => T | Promise<T>,
    options: TransactionOptions = {},
  ): Promise<T> {
    takesAtMost('transaction', 2, arguments);
    knownOptions('transaction', options, { retries: null, serializable: FLAG, ...COMMIT_DETAILS });
    checkPolicy(options.onConflict);
    wholeNumber('retries', options.retries ?? 0);
    return this.#link.transaction(requireFunction('transaction', handler), options);
  }

  /** A private draft of the current state. Its commits arrive here as uncommitted changes. */
  fork(): Stage<Models> {
    takesAtMost('fork', 0, arguments);
    collectLent(this.#store);
    const link = new ForkLink(this.#store, this.#link);
    return new Stage(link.store, link);
  }

  /**
   * Runs `hook` before each commit and transaction. It may edit `stage`, which is the draft in a
   * transaction, or veto by throwing.
   */
  beforeCommit(hook: (changes: ChangeSet, stage: Stage<Models>) => unknown): Unsubscribe {
    takesAtMost('beforeCommit', 1, arguments);
    return register(this.#link.hooks.before, { run: requireFunction('beforeCommit', hook) });
  }

  /** Runs `hook` after each commit, which waits for it. What it throws goes to `error`. */
  afterCommit(hook: (commit: Commit) => unknown): Unsubscribe {
    takesAtMost('afterCommit', 1, arguments);
    return register(this.#link.hooks.after, { run: requireFunction('afterCommit', hook) });
  }

  /** The commits in the back repo, newest first. */
  log(options: LogOptions = {}): Promise<Commit[]> {
    return log(this.#link, options);
  }

  /** The net change from one revision to another, by default this stage's. */
  diff(from: number, to: number = this.#store.revision): Promise<ChangeSet> {
    return diff(this.#link, from, to);
  }

  /** A read-only stage as of a revision. */
  async at(revision: number): Promise<Stage<Models>> {
    takesAtMost('at', 1, arguments);
    const link = await draftAt(this.#link, revision);
    return new Stage(link.store, link);
  }

  /** Stages the inverse of one commit. It conflicts where the same thing has changed since. */
  async revert(revision: number, options: MergeOptions = {}): Promise<void> {
    takesAtMost('revert', 2, arguments);
    const onConflict = policyOf('revert', options);
    await revert(this.#link, this.#store, revision, onConflict);
  }

  /** Drops the history of commits before a revision or a time. No current data is touched. */
  prune(options: { readonly before: number | Date }): Promise<void> {
    return prune(this.#link, options);
  }

  /** Waits for commits and transactions under way, then lets go. It commits nothing itself. */
  close(): Promise<void> {
    // As a handler of a signal or of an exit, it is given a name and a number.
    takesAtMost(
      'close',
      0,
      [...arguments].filter((value) => Object(value) === value),
    );
    return this.#link.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #assertOutsideBatch(call: string): void {
    if (this.#store.journal.inOperation) throw misuse(`${call}() cannot be part of a batch.`);
  }
}

function register<T>(entries: Set<T>, entry: T): Unsubscribe {
  entries.add(entry);
  return () => void entries.delete(entry);
}
