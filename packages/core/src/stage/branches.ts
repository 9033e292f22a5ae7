// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { BranchRepo } from '../commits/branches/branch-repo.js';
import {
  type MergePreview,
  mergeBranch,
  preview,
  updateBranch,
} from '../commits/branches/merging.js';
import { openBranch } from '../commits/branches/opening.js';
import { type Main, stateOf } from '../commits/branches/reading.js';
import { guarded } from '../commits/guarded.js';
import { checkPolicy } from '../commits/merging/conflicts.js';
import { committedRows, recordOf } from '../commits/merging/deltas.js';
import type { CommitDetails } from '../commits/options.js';
import { RepoUpstream } from '../commits/repo-upstream.js';
import type { Front } from '../commits/upstream.js';
import type { Commit } from '../records/back-repo.js';
import { MemoryBranches } from '../records/branches/memory-branches.js';
import { type BranchStorage, branchName } from '../records/branches/storage.js';
import type { InstanceRecord } from '../records/change-set.js';
import { LoggedBackRepo } from '../records/logged-back-repo.js';
import { knownOptions, type OptionRules, takesAtMost } from '../schema/arguments.js';
import { brand } from '../schema/brand.js';
import { misuse } from '../schema/errors.js';
import type { AnyModels } from '../schema/model-types.js';
import { COUNT, FLAG } from '../schema/option-rules.js';
import { Stage } from './stage.js';
import { type MergeOptions, policyOf } from './stage-editor.js';

/** A branch, as `list` gives it. */
export interface BranchInfo {
  readonly name: string;
  readonly createdAt: Date;
  /** The revision of the main line that it was made at, or last took in. */
  readonly base: number;
  /** Its own latest revision. Those go on from the one that it was made at. */
  readonly revision: number;
  /** How many commits have been made to it. */
  readonly commits: number;
}

/** The second argument of `open`. */
export interface BranchOptions {
  /** Pulls others' commits to the branch as they happen. By default it is as for the main stage. */
  readonly live?: boolean | undefined;
  /** `false` refuses a name that no branch has. */
  readonly create?: boolean | undefined;
}

/** The second argument of `merge`. In a conflict, `'ours'` is the branch. */
export interface BranchMergeOptions
  extends Pick<CommitDetails, 'message' | 'author' | 'onConflict'> {
  /** The branch's revision that was reviewed. The merge is refused if it is at another. */
  readonly revision?: number | undefined;
}

/** The branches of a stage's back repo. */
export class Branches<Models = AnyModels> {
  static {
    brand(Branches);
  }

  readonly #owner: RepoUpstream;
  readonly #main: Main;

  /** @internal */
  constructor(owner: RepoUpstream, storage: BranchStorage) {
    this.#owner = owner;
    this.#main = { link: owner.link, storage };
  }

  /** Every branch, in the order of their names. */
  async list(): Promise<BranchInfo[]> {
    takesAtMost('list', 0, arguments);
    const all = await this.#run(({ storage }) => guarded('list branches', () => storage.list()));
    return all
      .map(({ name, time, base, revision, origin }) => {
        return { name, createdAt: new Date(time), base, revision, commits: revision - origin };
      })
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** A stage on a branch, which is made at the latest revision if it is new. Close it when you are done. */
  async open(name: string, options: BranchOptions = {}): Promise<Stage<Models>> {
    takesAtMost('open', 2, arguments);
    const known = knownOptions('open', options, { live: FLAG, create: FLAG });
    const { live = this.#owner.isLive, create = true } = known;
    branchName(name);
    return this.#run(async (main) => {
      const open = (): Promise<Front> => openBranch(main, this.#owner, name, live);
      const stage = await open().catch(async (error: unknown) => {
        if (!create || Object(error).code !== 'BRANCH') throw error;
        await guarded('make a branch', () => main.storage.create(name));
        return open();
      });
      return stage as Stage<Models>;
    });
  }

  /** What `merge` would do with the same `onConflict`. It changes nothing, and runs no hooks. */
  async preview(name: string, options: MergeOptions = {}): Promise<MergePreview> {
    takesAtMost('preview', 2, arguments);
    return this.#run((main) => preview(main, branchName(name), policyOf('preview', options)));
  }

  /** Commits a branch's changes to the main line and deletes it, all or nothing. It gives `null` if it had none. */
  async merge(name: string, options: BranchMergeOptions = {}): Promise<Commit | null> {
    takesAtMost('merge', 2, arguments);
    return this.#run((main) =>
      mergeBranch(main, branchName(name), detailsOf('merge', options, { revision: COUNT })),
    );
  }

  /** Takes the main line in, as a commit to the branch. It gives `null` if there is nothing new. */
  async update(
    name: string,
    options: Omit<BranchMergeOptions, 'revision'> = {},
  ): Promise<Commit | null> {
    takesAtMost('update', 2, arguments);
    return this.#run((main) => updateBranch(main, branchName(name), detailsOf('update', options)));
  }

  /** Deletes a branch with its commits. */
  async delete(name: string): Promise<void> {
    takesAtMost('delete', 1, arguments);
    await this.#run(async (main) => {
      const { id } = (await stateOf(main, branchName(name))).branch;
      await guarded('delete a branch', () => main.storage.delete({ name, id }));
    });
  }

  #run<T>(work: (main: Main) => Promise<T>): Promise<T> {
    this.#owner.part?.assertWhole('branches()');
    return this.#main.link.whileOpen(() => work(this.#main));
  }
}

function detailsOf(
  call: string,
  options: BranchMergeOptions,
  more: OptionRules = {},
): BranchMergeOptions {
  const rules = { message: null, author: null, onConflict: null, ...more };
  checkPolicy(knownOptions(call, options, rules).onConflict);
  return options;
}

/** The branches of a stage's back repo, if that has any to offer. */
export function branchStorageOf(stage: Stage): BranchStorage | undefined {
  const upstream = Stage.upstreamOf(stage);
  if (!(upstream instanceof RepoUpstream)) return undefined;
  const { backRepo } = upstream.remote;
  if (!(backRepo instanceof LoggedBackRepo)) return backRepo.branches;
  // The default back repo is given its branches here, so that only a program that has any loads them.
  const recordsOf = (model: string): InstanceRecord[] => {
    const table = upstream.root.tableNamed(model);
    return committedRows(table).map((row) => recordOf(table, row));
  };
  return backRepo.useBranches((log) => new MemoryBranches(log, recordsOf)).storage();
}

/** Makes, reviews and merges branches of a stage's data. Its uncommitted edits are no part of them. */
export function branches<Models>(stage: Stage<Models>): Branches<Models> {
  takesAtMost('branches', 1, arguments);
  Stage.storeOf(stage as Stage);
  const upstream = Stage.upstreamOf(stage as Stage);
  if (!(upstream instanceof RepoUpstream) || upstream.remote.backRepo instanceof BranchRepo)
    throw misuse('branches() takes a stage on the main line, and not a draft or a branch.');
  upstream.part?.assertWhole('branches()');
  const storage = branchStorageOf(stage as Stage);
  if (!storage) throw misuse('This back repo cannot keep branches.');
  return new Branches(upstream, storage);
}
