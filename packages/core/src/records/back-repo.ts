import type { ModelDescription } from '../schema/fields/description.js';
import type { ModelSet } from '../schema/model-set.js';
import type { ModelClass } from '../schema/model-types.js';
import type { BranchHead, BranchStorage } from './branches/storage.js';
import type { ChangeSet, InstanceKey } from './change-set.js';
import type { Migration, MigrationPlan } from './migrations/migration.js';
import type { PackedChanges } from './packing.js';
import type { Row } from './row.js';
import type { Selected, SelectRequest } from './selecting/ask.js';

/**
 * Where a stage's commits are kept. A back repo only stores: validating and merging are done
 * before it is called. A stage makes one `load`, `commit` or `lock` call at a time (`lock` wraps
 * others), but may read `history` at any moment.
 */
export interface BackRepo {
  /** Connects, and creates or migrates the storage. It may be called again after `close`. */
  open(context: OpenContext): Promise<void>;
  /** Everything, as of one revision. The caller keeps the rows and changes them in place. */
  load(): Promise<StoredState>;
  /**
   * Stores the changes atomically and durably as revision `parent + 1`. When `parent` is not the
   * latest revision, or its mark is not `parentMark`, it stores nothing and resolves to `'stale'`.
   */
  commit(request: CommitRequest): Promise<CommitResult | 'stale'>;
  close(): Promise<void>;
  /**
   * Whether it takes a request with `terms` past other commits, and several at a time. It needs
   * `history.since`. Requests of one group are made in the same moment, and should share one write.
   */
  readonly takesGroups?: boolean;
  /**
   * Whom it acts for, once it is opened with `local`: the one that storage names, or failing that
   * the one that the copy does. From then on it refuses to act for another, with the status 401.
   */
  readonly user?: string | undefined;
  /** Whether a commit that has failed can never land once a later one has, as it could over a network. */
  readonly ordersWrites?: boolean;
  /** Gives transactions that are about to be ready the time to join a group. */
  awaitGroup?(): Promise<unknown>;
  /** Without this, a pull loads everything and `log`, `diff`, `at` and `revert` are refused. */
  readonly history?: History;
  /**
   * Some rows as of one commit, for a partial stage, which may call it at any moment and keeps the
   * rows. It needs `takesGroups`. Such a stage cannot check a commit against the rest, so `commit`
   * must refuse a repeated id or unique value, and a ref to nothing, with an `IntegrityError`.
   */
  select?(request: SelectRequest): Promise<Selected | 'lost' | 'pruned'>;
  /** Its branches. It needs `takesGroups`, and a `commit` that honours `merges`. */
  readonly branches?: BranchStorage;
  /** Calls `notify` whenever there may be a new revision. `live: true` needs it. */
  subscribe?(notify: () => void): () => void;
  /**
   * Keeps other writers out while `work` runs, so that a writer that lost a race wins the next.
   * `work` makes at most one successful commit, and that is durable when its own call resolves.
   */
  lock?<T>(work: () => Promise<T>): Promise<T>;
  /** Whether it takes a request with `erases`. It needs `history.since` and `history.erased`. */
  readonly erases?: boolean;
  /**
   * Clears its files of what erasures have left in them. It is called after each, outside any `lock`.
   * If it cannot finish, it rejects with an error that says how to.
   */
  wipe?(): Promise<void>;
  /**
   * For a back repo that fronts another stage, in place of `erases`: has that stage erase, once however
   * often it is asked. `unfinished` says why its storage was not wiped.
   */
  forwardErasure?(request: ErasureRequest): Promise<Erasure & { readonly unfinished?: string }>;
  /** Says what `open` would change, and changes nothing. `planMigration` needs it. */
  plan?(context: OpenContext): Promise<MigrationPlan>;
}

/** What a back repo is told when a stage opens it. */
export interface OpenContext {
  /** The models as plain data. */
  readonly schema: readonly ModelDescription[];
  /** The same models in the same order, for the defaults and checks that a migration needs. */
  readonly models: readonly ModelClass[];
  /** The name under which each was given to `Stage.open`, for a back repo that writes code. */
  readonly exportNames?: readonly string[];
  readonly migrations: readonly Migration[];
  /** What `Stage.open` was given as its models. If that exports `migrations`, new storage has no need of them. */
  readonly source?: unknown;
  /** Set when the stage will `select` what it needs, and never `load`. */
  readonly partial?: boolean;
  /**
   * Set for a stage with a working copy, whose edits must only ever be sent as one user. If the copy
   * has rows, it says whose they are, and `open` should succeed although storage cannot be reached.
   */
  readonly local?: { readonly resumes?: { readonly user: string | undefined } | undefined };
}

/** A commit that someone stands on. Revision 0 is the empty start. */
export interface Base {
  readonly revision: number;
  /**
   * Random text that the back repo gave this commit on storing it. Storage that is put back to an
   * earlier copy uses revisions again, and ids if a program chooses them, but never a mark.
   */
  readonly mark?: string | undefined;
}

/** The way from a base to a later commit. */
export interface News extends Base {
  /** To be applied in order. */
  readonly steps: readonly PackedChanges[];
}

/** All rows at one revision, by model name and in any order. */
export interface StoredState extends Base {
  /** The highest order that any instance has had, so that a new one never takes an old one's. */
  readonly lastOrder?: number | undefined;
  readonly rows: ReadonlyMap<string, Row[]>;
  /** Set by a back repo that shows each reader only what they have a right to. */
  readonly rights?: Rights | undefined;
}

/** What a reader may see. It holds until `since` says that the stage has to load again. */
export interface Rights {
  /** Whether nothing is kept from this reader. */
  readonly isAll: boolean;
  /** By model, the fields that are kept from them. Rows have `null` there, and changes omit them. */
  readonly hidden: Readonly<Record<string, readonly string[]>>;
}

/** One durable change to a back repo. */
export interface Commit {
  readonly revision: number;
  /** Unique to the attempt, so a writer that lost the reply can tell whether it landed. */
  readonly id: string;
  readonly time: Date;
  readonly message: string | null;
  readonly author: string | null;
  /** How many instances it added, updated and removed. */
  readonly counts: { readonly added: number; readonly updated: number; readonly removed: number };
}

/** A commit to be stored, and the revision that its changes are relative to. */
export interface CommitRequest extends Omit<Commit, 'revision'> {
  readonly parent: number;
  readonly changes: ChangeSet;
  /**
   * For a back repo that `erases`: instances that do not exist after this commit, and that the same
   * write takes out of all history. Such a request is alone in its group, and `changes` may be empty.
   */
  readonly erases?: readonly InstanceKey[] | undefined;
  /**
   * The branch that this merges, which has to be deleted along with storing it. If that is no longer
   * its head, the request is stale. Such a request is alone in its group.
   */
  readonly merges?: BranchHead;
  /** The mark of `parent`, for a back repo with `history.since`. Spreading leaves it out. */
  readonly parentMark?: string | undefined;
  /** For a back repo that `takesGroups`. Spreading leaves it out. */
  readonly terms?: Terms | undefined;
  /** `changes` in a form that is cheaper to send. Spreading leaves it out. */
  readonly packed?: PackedChanges;
  /**
   * `changes` with the added instances as rows by model name, which saves making a record of each.
   * The rows are only to be read. It is absent if nothing is added, once `changes` has been used,
   * and after spreading.
   */
  readonly rowChanges?:
    | (Omit<ChangeSet, 'added'> & { readonly added: ReadonlyMap<string, readonly Row[]> })
    | undefined;
}

/** An instance to erase, and the details of the commit that is to do it. */
export interface ErasureRequest extends Pick<Commit, 'id' | 'message' | 'author'> {
  readonly key: InstanceKey;
  readonly dryRun: boolean;
}

/** What `erase` did, or in a dry run would do. */
export interface Erasure {
  /** The instance that was named, and then those that went with it. */
  readonly keys: readonly InstanceKey[];
  /** Whether the named one was stored or in the log. It is erased all the same. */
  readonly found: boolean;
  /** There is none after a dry run, or if a back repo without history had nothing to remove. */
  readonly commit: Commit | null;
}

/** On what terms a request may land after commits that its writer has not seen. */
export interface Terms {
  /** The same object for requests that were made together. None depends on an earlier one. */
  readonly group: { readonly size: number };
  /** Its place in the group. One that has read what a later one changes must land first. */
  readonly place: number;
  /** Whether it must come straight after `parent` all the same. */
  readonly isExact: boolean;
  /** The instances that it depends on, besides those that it changes and refers to. */
  readonly reads: readonly InstanceKey[];
  /** The highest order at `parent`. Those above it belong to new instances. */
  readonly lastOrder: number;
  readonly models: ModelSet;
}

/** The answer to a stored commit. */
export interface CommitResult {
  readonly commit: Commit;
  /**
   * Only from a back repo that fronts another stage, which may merge or amend what it is sent:
   * the real net change from `parent` to `commit.revision`.
   */
  readonly changes?: ChangeSet;
  /**
   * The way from `parent` to the commit before this one's group, if others came between. A back repo
   * that fronts another stage gives the way to this commit or a later one, in place of `changes`.
   */
  readonly news?: News | undefined;
  /** What was added to the orders of its new instances, to put them after others'. */
  readonly shift?: number | undefined;
  /** The mark of the commit before it. */
  readonly parentMark?: string | undefined;
  /** The mark of `commit`. */
  readonly mark?: string | undefined;
}

/** Which commits to list. `before` is a revision, and is itself left out. */
export interface LogQuery {
  readonly instance?: InstanceKey;
  readonly before?: number;
  readonly limit?: number;
  /** The commits up to this revision are of no interest, so a search may stop there. */
  readonly after?: number;
}

/** Every schema that some storage has had. A schema's version is its place in `versions`, from 1. */
export interface SchemaVersions {
  readonly versions: readonly (readonly ModelDescription[])[];
  /** The oldest version that a build may still be on. */
  readonly minSchema?: number;
}

/** A migration that gave stored values of some fields others, which may mean something else. */
export interface Rewrite {
  readonly revision: number;
  /** Each is `Model.field`, under the names of that time. */
  readonly paths: readonly string[];
}

/** What a writer that has been away needs to know, besides the news. */
export interface Breaks {
  /** The log has all of the asker's commits after this revision. */
  readonly horizon: number;
  /** The revision of the last written migration, or 0. */
  readonly barrier: number;
  readonly rewrites: readonly Rewrite[];
}

/** A back repo's record of past commits. */
export interface History {
  /** Commits, newest first. */
  log(query: LogQuery): Promise<Commit[]>;
  /**
   * The net change from revision `from` up to `to`, or to the latest, under today's names and
   * fields. It is `'pruned'` if `from` is no longer kept. It rejects with the code `HISTORY` for
   * a revision that does not exist, or a span that crosses an explicit migration.
   */
  diff(from: number, to?: number): Promise<{ revision: number; changes: ChangeSet } | 'pruned'>;
  /**
   * What a stage on `base` needs to reach `to`, or the latest. It is `'lost'` if the storage has
   * no such commit in its past, and `'pruned'` if it can no longer tell. With this, `load` and
   * `commit` give marks too, and no stage writes on top of a commit that was lost. A partial stage gives
   * `most`: where more instances have changed, `'pruned'` may be said, and it selects afresh.
   */
  since?(base: Base, to?: number, most?: number): Promise<News | 'lost' | 'pruned'>;
  /** What the commits after `from` and up to `to` erased, under today's names. It outlasts `prune`. */
  erased?(from: number, to: number): Promise<InstanceKey[]>;
  /**
   * Where the past was pruned or migrated, or `null` if it cannot say. With this, an edit that has
   * waited through a rewrite of its field is held back.
   */
  breaks?(): Promise<Breaks | null>;
  /** The models that have been stored. With this, a server goes on serving pages on earlier ones. */
  schemas?(): Promise<SchemaVersions>;
  /** Forgets the commits before this revision. The state just before it stays reachable. */
  prune(before: number): Promise<void>;
}
