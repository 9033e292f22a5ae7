/// <reference lib="esnext.disposable" preserve="true" />
// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import type { Local } from '../commits/backlog.js';
import { Fork } from '../commits/draft.js';
import type { LogOptions } from '../commits/history/past.js';
import { deferred } from '../commits/load-deferred.js';
import { checkPolicy } from '../commits/merging/conflicts.js';
import { hasMergeRules, supplyRules } from '../commits/merging/loaded-rules.js';
import type { CommitOptions, TransactionOptions } from '../commits/options.js';
import { RepoUpstream } from '../commits/repo-upstream.js';
import type { Upstream } from '../commits/upstream.js';
import { Subscriptions } from '../objects/events/subscriptions.js';
import type { StageListen } from '../objects/events/typed-selectors.js';
import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { Query } from '../objects/query/query.js';
import type { Unsubscribe } from '../objects/reactive/subscribable.js';
import type { BackRepo, Commit } from '../records/back-repo.js';
import type { ChangeSet } from '../records/change-set.js';
import type { Migration } from '../records/migrations/migration.js';
import {
  knownOptions,
  type OptionRules,
  refuseExtra,
  requireFunction,
  takesAtMost,
  wholeNumber,
} from '../schema/arguments.js';
import { refuseLookalike } from '../schema/brand.js';
import { collectModels } from '../schema/describe.js';
import { misuse } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import { ModelSet } from '../schema/model-set.js';
import type { AnyModels, Instance, ModelClass } from '../schema/model-types.js';
import { FLAG } from '../schema/option-rules.js';
import type { LoadOptions } from '../schema/queries/query-types.js';
import { Store } from '../state/store.js';
import { type MergeOptions, placesOf, policyOf, StageEditor } from './stage-editor.js';

/** The second argument of `Stage.open`. */
export interface OpenOptions {
  /** Where commits go. By default they stay in memory. */
  readonly backRepo?: BackRepo | undefined;
  /** Pulls other writers' commits as they happen. */
  readonly live?: boolean | undefined;
  /** Starts empty, and holds only what `load` asks for. */
  readonly partial?: boolean | undefined;
  /** Keeps what the stage holds, and its uncommitted edits, on this device. */
  readonly local?: Local | undefined;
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
  readonly #upstream: Upstream;

  private constructor(store: Store, upstream: Upstream) {
    if (!upstream) throw misuse('Make a stage with await Stage.open(models).');
    super(store, upstream.part);
    this.#store = store;
    this.#upstream = upstream;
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
      partial: FLAG,
      local: ["a place such as indexedDb('name')", (local) => 'attach' in Object(local)],
      migrations: ['an array', Array.isArray],
    });
    const { backRepo: given, live = false, partial = false, local, migrations = [] } = known;
    const store = new Store(new ModelSet(collectModels(models)));
    if (hasMergeRules(store)) supplyRules((await deferred()).byRule);
    if ((partial || local) && given === undefined)
      throw misuse('A stage with "partial" or "local" needs a backRepo to load from.');
    const backRepo = given === undefined ? new (await deferred()).DefaultBackRepo(store) : given;
    const upstream = new RepoUpstream(store, backRepo, (draft, to) => new Stage(draft, to));
    await upstream.open({
      migrations,
      source: models,
      live,
      partial,
      local,
    });
    return new Stage(store, upstream);
  }

  /** @internal */
  static storeOf(stage: Stage): Store {
    if (stage instanceof Stage && #store in stage) return stage.#store;
    refuseLookalike(stage);
    throw misuse(`Expected a stage, got ${show(stage)}.`);
  }

  /** @internal */
  static upstreamOf(stage: Stage): Upstream {
    return stage.#upstream;
  }

  /**
   * Has a partial stage hold the rows of a query, or one instance, and what `include` leads to, until
   * `release`. It keeps them current as it pulls. Any other stage answers from memory.
   */
  load<T extends Instance, const I extends string = never>(
    model: ModelClass<T>,
    id: string,
    options?: Pick<LoadOptions<NoInfer<T>, never, never, I>, 'include'>,
  ): Promise<T | undefined>;
  load<
    T extends Instance,
    P extends string = never,
    const O = never,
    const I extends string = never,
  >(model: ModelClass<T>, options?: LoadOptions<NoInfer<T>, P, O, I>): Promise<Query<T>>;
  async load(model: ModelClass, ...args: unknown[]): Promise<unknown> {
    takesAtMost('load', 2, args);
    return (await deferred()).load(this.#store.tableOf(model), args);
  }

  /** Ends a load, given what it gave. Instances that nothing else keeps go from the stage. */
  release<T extends Instance>(loaded: Query<T> | T | undefined): void;
  release(loaded: object | undefined, extra?: unknown): void {
    refuseExtra(extra, 'release() takes one load. Call it for each.');
    if (loaded !== undefined) this.#upstream.part?.release(loaded);
  }

  /** Stores the uncommitted changes atomically and durably. It gives `null` if there are none. */
  async commit(options: CommitOptions = {}): Promise<Commit | null> {
    takesAtMost('commit', 1, arguments);
    this.#assertOutsideBatch('commit');
    checkPolicy(knownOptions('commit', options, { only: null, ...COMMIT_DETAILS }).onConflict);
    return this.#upstream.commit(this, options, placesOf(this.#store, options.only));
  }

  /** Resolves once the edits so far are in the working copy, where they outlast a crash. */
  async kept(): Promise<void> {
    const { copy } = this.#upstream;
    if (!copy) throw misuse('kept() needs a stage that was opened with "local".');
    await copy.kept();
  }

  /** Takes in what others have committed, and keeps local edits. */
  async pull(options: MergeOptions = {}): Promise<void> {
    takesAtMost('pull', 1, arguments);
    this.#assertOutsideBatch('pull');
    await this.#upstream.pull(policyOf('pull', options));
  }

  /** Drops uncommitted edits, all or those of some instances, and loads the latest in place. */
  async checkout(options: { readonly only?: Iterable<Instance> | undefined } = {}): Promise<void> {
    this.#assertOutsideBatch('checkout');
    await this.#upstream.checkout(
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
    requireFunction('transaction', handler);
    wholeNumber('retries', options.retries ?? 0);
    return this.#upstream.transaction((draft) => handler(draft as Stage<Models>), options);
  }

  /** A private draft of the current state. Its commits arrive here as uncommitted changes. */
  fork(): Stage<Models> {
    takesAtMost('fork', 0, arguments);
    collectUnseenEdits(this.#store);
    this.#upstream.part?.assertForkable();
    const upstream = new Fork(this.#store, this.#upstream);
    return new Stage(upstream.store, upstream);
  }

  /**
   * Runs `hook` before each commit and transaction. It may edit `stage`, which is the draft in a
   * transaction, or veto by throwing.
   */
  beforeCommit(hook: (changes: ChangeSet, stage: Stage<Models>) => unknown): Unsubscribe {
    takesAtMost('beforeCommit', 1, arguments);
    return register(this.#upstream.hooks.before, { run: requireFunction('beforeCommit', hook) });
  }

  /** Runs `hook` after each commit, which waits for it. What it throws goes to `error`. */
  afterCommit(hook: (commit: Commit) => unknown): Unsubscribe {
    takesAtMost('afterCommit', 1, arguments);
    return register(this.#upstream.hooks.after, { run: requireFunction('afterCommit', hook) });
  }

  /** The commits in the back repo, newest first. */
  async log(options: LogOptions = {}): Promise<Commit[]> {
    return (await deferred()).log(this.#upstream, options);
  }

  /** The net change from one revision to another, by default this stage's. */
  async diff(from: number, to: number = this.#store.revision): Promise<ChangeSet> {
    return (await deferred()).diff(this.#upstream, from, to);
  }

  /** A read-only stage as of a revision. */
  async at(revision: number): Promise<Stage<Models>> {
    takesAtMost('at', 1, arguments);
    const upstream = await (await deferred()).draftAt(this.#upstream, revision);
    return new Stage(upstream.store, upstream);
  }

  /** Stages the inverse of one commit. It conflicts where the same thing has changed since. */
  async revert(revision: number, options: MergeOptions = {}): Promise<void> {
    takesAtMost('revert', 2, arguments);
    const onConflict = policyOf('revert', options);
    await (await deferred()).revert(this.#upstream, this.#store, revision, onConflict);
  }

  /** Drops the history of commits before a revision or a time. No current data is touched. */
  async prune(options: { readonly before: number | Date }): Promise<void> {
    return (await deferred()).prune(this.#upstream, options);
  }

  /** Waits for commits and transactions under way, then lets go. It commits nothing itself. */
  close(): Promise<void> {
    // As a handler of a signal or of an exit, it is given a name and a number.
    takesAtMost(
      'close',
      0,
      [...arguments].filter((value) => Object(value) === value),
    );
    return this.#upstream.close();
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
