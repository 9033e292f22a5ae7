import { collectUnseenEdits } from '../objects/nested/handed-out.js';
import type { BackRepo, Commit, History } from '../records/back-repo.js';
import type { Shareable } from '../records/memory.js';
import type { Migration } from '../records/migrations/migration.js';
import { Queue } from '../records/queue.js';
import { BackRepoError, misuse, SchemaError } from '../schema/errors.js';
import { show } from '../schema/fields/refusal.js';
import type { Place } from '../state/delta.js';
import type { Store } from '../state/store.js';
import type { Copy, Link, Local } from './backlog.js';
import { runCommit } from './commit.js';

import { guarded } from './guarded.js';
import { Hooks } from './hooks.js';
import { deferred } from './load-deferred.js';
import type { OnConflict } from './merging/conflicts.js';
import { discardParts } from './merging/discard.js';
import { resolveConflicts } from './merging/resolve.js';
import type { CommitDetails, TransactionOptions } from './options.js';
import type { Part } from './parts/part.js';
import { Pipeline } from './pipeline.js';
import { Remote } from './remote.js';
import type { Host } from './transaction.js';
import type { Front, MakeFront, Upstream } from './upstream.js';

const CLOSED = 'This stage is closed. Open another to go on.';
const LIVE_RETRY_MS = 1000;

/** How a stage is opened. */
export interface Opening {
  readonly migrations: readonly Migration[];
  readonly source: unknown;
  readonly live: boolean;
  readonly partial: boolean;
  readonly local: Local | undefined;
}

/** Joins a stage to its back repo, and keeps the calls to it in order. */
export class RepoUpstream implements Upstream {
  readonly hooks: Hooks;
  readonly remote: Remote;
  /** Those that work through the same back repo, and so close first. */
  readonly dependents = new Set<Upstream>();
  readonly #pipeline: Pipeline;
  /** Commits also queue among themselves, as one gives up its turn while a hook waits. */
  readonly #commits = new Queue();
  readonly #announced = new WeakMap<Commit, Promise<void>>();
  #running = 0;
  #whenIdle: (() => void) | undefined;
  #closing: Promise<void> | undefined;
  #nextRefresh: Promise<unknown> | undefined;
  #stopFollowing: (() => void) | undefined;
  #copy: Copy | undefined;

  private readonly backRepo: BackRepo;

  constructor(
    readonly root: Store,
    given: BackRepo,
    readonly makeFront: MakeFront,
  ) {
    const backRepo = (given as Partial<Shareable>)?.forModels?.(root.models.exported) ?? given;
    this.backRepo = backRepo;
    this.hooks = new Hooks(root);
    this.remote = new Remote(root, backRepo);
    this.#pipeline = new Pipeline(this.remote);
  }

  get history(): History | undefined {
    return this.backRepo.history;
  }

  get isLive(): boolean {
    return this.#stopFollowing !== undefined;
  }

  get part(): Part | undefined {
    return this.remote.part;
  }

  async open({ live, partial, local, ...given }: Opening): Promise<void> {
    const { backRepo } = this;
    if (typeof backRepo?.open !== 'function') {
      throw misuse(
        `backRepo must be a back repo, such as sqlite('app.db'), not ${show(backRepo)}.`,
      );
    }
    if (live && !backRepo.subscribe)
      throw misuse('This back repo cannot notify, so it cannot be live.');
    if (partial && !(backRepo.select && this.remote.takesGroups))
      throw misuse(
        'This back repo cannot load a part of its data, so the stage cannot be partial.',
      );
    const loads = partial ? await this.#makeLoads() : undefined;
    const tables = this.root.tables;
    const copy = (await local?.attach(this.link as never, partial)) as Copy | undefined;
    const context = {
      schema: tables.map(({ model }) => model.describe()),
      models: tables.map(({ modelClass }) => modelClass),
      exportNames: Object.keys(this.root.models.exported),
      ...given,
      ...(partial && { partial }),
      ...(copy && { local: copy.context }),
    };
    await guarded('open', () => backRepo.open(context)).catch(async (error: unknown) => {
      await copy?.close();
      throw error;
    });
    this.#copy = copy;
    const kept = copy?.resume();
    try {
      await this.remote.loadFirst(
        loads,
        kept,
        async () => new (await deferred()).Part(this.root, backRepo),
      );
      if (copy) await copy.start();
    } catch (error) {
      await this.close().catch(() => {});
      throw error;
    }
    this.part?.startTending();
    if (live) this.follow();
    else if (kept)
      this.#whileOpen(() => this.#refresh()).catch((error) =>
        this.root.dispatcher.emitter.emit('error', error),
      );
  }

  get link(): Link {
    return {
      upstream: this,
      remote: this.remote,
      pull: () => this.#pipeline.queue.run(() => this.remote.pull('defer')),
      transact: async (handler, options) =>
        (await deferred()).commitDraft(this.#host, handler, options),
      whileOpen: (work) => this.#whileOpen(work),
      isClosing: () => this.#closing !== undefined,
    };
  }

  get #host(): Host {
    return { upstream: this, pipeline: this.#pipeline, makeFront: this.makeFront };
  }

  get copy(): Copy | undefined {
    return this.#copy;
  }

  async #makeLoads(): Promise<Part> {
    return new (await deferred()).StageLoads(this.root, this.backRepo, {
      inTurn: (work) => this.#whileOpen(() => this.#pipeline.queue.run(work)),
      reload: () => this.remote.pull('defer', 'pruned'),
    });
  }

  commit(
    stage: Front,
    details: CommitDetails,
    only: readonly Place[] | undefined,
  ): Promise<Commit | null> {
    return this.#whileOpen(async () => {
      // A backlog commits through transactions, which run the hooks themselves.
      if (this.remote.backlog) return this.remote.backlog.commit(details, only);
      const commit = await this.#commits.run(() =>
        runCommit(this.#pipeline, this.hooks, stage, details, only),
      );
      if (this.remote.recovered.length > 0) await this.#announceRecovered();
      if (commit) await this.#announce(commit);
      return commit;
    });
  }

  pull(onConflict: OnConflict | undefined): Promise<void> {
    const { root, remote } = this;
    const pull = async (): Promise<void> => {
      if (!remote.backlog) return remote.pull({ onConflict });
      // Only once a backlog is on the new rows is it known which conflicts are real.
      await remote.pull('defer');
      root.journal.run(() => resolveConflicts(root, { onConflict }), 'remote');
    };
    return this.#whileOpen(() => this.#pipeline.queue.run(pull));
  }

  checkout(only: readonly Place[] | undefined): Promise<void> {
    const { root, remote } = this;
    return this.#whileOpen(() =>
      this.#commits.run(() =>
        this.#pipeline.queue.run(async () => {
          if (!only) return remote.checkOut();
          await remote.pull('defer');
          collectUnseenEdits(root);
          root.journal.run(() => discardParts(root, only), 'checkout');
        }),
      ),
    );
  }

  transaction<T>(
    handler: (draft: Front) => T | Promise<T>,
    options: TransactionOptions,
  ): Promise<T> {
    return this.#whileOpen(async () => {
      // Without history a pull loads everything, so it waits until a commit proves stale.
      if (this.history) await this.#refresh();
      return (await deferred()).runTransaction(this.#host, (draft) => handler(draft), options);
    });
  }

  /** Pulls whenever the back repo says that there may be news. */
  follow(): void {
    let retry: ReturnType<typeof setTimeout> | undefined;
    const notify = (): void => {
      clearTimeout(retry);
      if (this.#closing) return;
      this.#whileOpen(() => this.#refresh()).catch((error: unknown) => {
        const { dispatcher } = this.root;
        const isAway = error instanceof BackRepoError;
        const hasEnded = error instanceof SchemaError || Object(error).code === 'BRANCH';
        if (!isAway && !hasEnded) return dispatcher.report(error);
        // Storage that is away, migrated or without the branch is no reason to end a program that does not listen.
        dispatcher.emitter.emit('error', error);
        clearTimeout(retry);
        if (isAway && !this.#closing) retry = setTimeout(notify, LIVE_RETRY_MS);
      });
    };
    const unsubscribe = this.backRepo.subscribe?.(notify);
    this.#stopFollowing = () => {
      clearTimeout(retry);
      unsubscribe?.();
    };
    notify();
  }

  close(): Promise<void> {
    this.#closing ??= this.#close();
    return this.#closing;
  }

  async #close(): Promise<void> {
    this.#stopFollowing?.();
    if (this.#running > 0) {
      await new Promise<void>((resolve) => {
        this.#whenIdle = resolve;
      });
    }
    for (const dependent of this.dependents) await dependent.close();
    if (this.#copy) collectUnseenEdits(this.root);
    this.root.journal.sealed = CLOSED;
    if (this.#copy) await this.#copy.close();
    await guarded('close', () => this.backRepo.close());
  }

  async #whileOpen<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) throw misuse(CLOSED);
    this.#running++;
    try {
      return await work();
    } finally {
      if (this.remote.recovered.length > 0) await this.#announceRecovered();
      if (--this.#running === 0) this.#whenIdle?.();
    }
  }

  /** Runs the after hooks once for a commit, whichever call comes to it first. */
  #announce(commit: Commit): Promise<void> {
    const done = this.#announced.get(commit) ?? this.hooks.runAfter(commit);
    this.#announced.set(commit, done);
    return done;
  }

  async #announceRecovered(): Promise<void> {
    for (const commit of this.remote.recovered.splice(0)) {
      // This call may come from a hook for that very commit, and must not wait for it.
      if (!this.#announced.has(commit)) await this.#announce(commit);
    }
  }

  /** A pull that starts after this call. Callers who ask before it starts share it. */
  #refresh(): Promise<unknown> {
    this.#nextRefresh ??= Promise.resolve().then(async () => {
      await this.#pipeline.queue.run(() => {
        this.#nextRefresh = undefined;
        return this.remote.pull('defer');
      });
      if (this.remote.recovered.length > 0) await this.#announceRecovered();
    });
    return this.#nextRefresh;
  }
}
