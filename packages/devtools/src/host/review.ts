// What is merged is what was reviewed. A review has an edition, which stands for the branch's head
// and for every value in conflict, and a merge or an update goes ahead only on that very edition.
import { createHash } from 'node:crypto';
import {
  type Branches,
  type Conflict,
  FormatError,
  type MergePreview,
  type ModelClass,
  type Stage,
  StageError,
} from '@stagekit/core';
import {
  AUTHOR,
  type Branch,
  type BranchList,
  type Decisions,
  type Outcome,
  type Review,
  type Setup,
  type Side,
  type Verdict,
} from '../shared/protocol.js';
import { packConflict, type SentConflict } from '../shared/sent-conflict.js';
import { answer, bodyOf, editor, type Routes, vetoed } from './answers.js';
import type { BranchServers } from './branch-servers.js';
import { summarise } from './summary.js';

const MOST_LISTED = 200;

/** A branch and its conflicts at one moment. */
interface Sight {
  readonly branch: Branch;
  readonly preview: MergePreview;
  readonly conflicts: readonly SentConflict[];
  readonly edition: string;
}

class Changed extends Error {}

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);

const isSameHead = (a: Branch, b: Branch): boolean =>
  a.revision === b.revision && a.createdAt === b.createdAt;

/** Gives each conflict that was seen its side, and refuses any other. */
function chooser(
  { conflicts }: Sight,
  { each, rest }: Decisions,
): (key: string) => Side | undefined {
  const sides = new Map(
    conflicts.map(({ key }, at) => [key, at < MOST_LISTED ? each[key] : rest] as const),
  );
  return (key) => {
    if (!sides.has(key)) throw new Changed();
    return sides.get(key);
  };
}

class Reviewer {
  constructor(
    private readonly stage: Stage,
    private readonly all: Branches,
    private readonly servers: BranchServers,
  ) {}

  async list(): Promise<BranchList> {
    const found = await this.all.list();
    const branches = found.map((each) => ({ ...each, createdAt: each.createdAt.toISOString() }));
    return { revision: this.stage.revision, branches };
  }

  async create(name: string): Promise<void> {
    if ((await this.all.list()).some((each) => each.name === name))
      throw new StageError('BRANCH', `There is a branch "${name}" already. Choose another name.`);
    await (await this.all.open(name, { live: false })).close();
  }

  /** Deletes a branch, unless it has had commits since `revision`. */
  async delete(name: string, revision: number): Promise<Outcome> {
    if ((await this.#find(name)).revision !== revision) return 'changed';
    await this.all.delete(name);
    await this.servers.drop(name);
    return { revision: null };
  }

  /** A conflict without a choice counts with the branch's side. */
  async review(name: string, decisions: Decisions): Promise<Review> {
    const sight = await this.#look(name);
    const { branch, conflicts, edition } = sight;
    const choose = chooser(sight, decisions);
    const onConflict = (conflict: Conflict): Side => choose(this.#sent(conflict).key) ?? 'ours';
    try {
      const { changes, issues } =
        conflicts.length > 0 ? await this.all.preview(name, { onConflict }) : sight.preview;
      const page = { before: branch.revision + 1, limit: Math.min(branch.commits, MOST_LISTED) };
      const log = page.limit > 0 ? await (await this.servers.stage(name)).log(page) : [];
      await this.#assertHead(branch);
      return {
        branch,
        edition,
        revision: this.stage.revision,
        commits: log.map((commit) => ({ ...commit, time: commit.time.toISOString() })),
        summary: summarise(changes),
        conflicts: conflicts.slice(0, MOST_LISTED),
        issues: issues.slice(0, MOST_LISTED),
        totals: { conflicts: conflicts.length, issues: issues.length },
      };
    } catch (error) {
      if (!(error instanceof Changed)) throw error;
      throw new StageError('CONFLICT', `"${name}" changed while it was being read. Try again.`);
    }
  }

  async carryOut(call: 'merge' | 'update', name: string, verdict: Verdict): Promise<Outcome> {
    const sight = await this.#look(name);
    if (sight.edition !== verdict.edition) return 'changed';
    const choose = chooser(sight, verdict);
    if (sight.conflicts.some(({ key }) => !choose(key)))
      throw new StageError('CONFLICT', 'Choose a side for each conflict first.');
    const options = {
      message: verdict.message || undefined,
      author: AUTHOR,
      onConflict: (conflict: Conflict) => choose(this.#sent(conflict).key),
    };
    try {
      const { revision } = sight.branch;
      const commit = await (call === 'merge'
        ? this.all.merge(name, { ...options, revision })
        : this.all.update(name, options));
      if (call === 'merge') await this.servers.drop(name);
      return { revision: commit?.revision ?? null };
    } catch (error) {
      const hasMoved = error instanceof StageError && error.code === 'BRANCH';
      return hasMoved || error instanceof Changed ? 'changed' : vetoed(error);
    }
  }

  async #find(name: string): Promise<Branch> {
    const found = (await this.list()).branches.find((each) => each.name === name);
    if (found) return found;
    throw new StageError(
      'BRANCH',
      `There is no branch "${name}". It may have been merged or deleted.`,
    );
  }

  async #assertHead(branch: Branch): Promise<void> {
    if (!isSameHead(branch, await this.#find(branch.name))) throw new Changed();
  }

  async #look(name: string): Promise<Sight> {
    const branch = await this.#find(name);
    const preview = await this.all.preview(name);
    const conflicts = preview.conflicts.map((conflict) => this.#sent(conflict));
    const edition = digest([branch.createdAt, branch.revision, conflicts.map(({ key }) => key)]);
    return { branch, preview, conflicts, edition };
  }

  #sent(conflict: Conflict): SentConflict {
    const models = Object.values(this.stage.models);
    const modelClass = models.find(({ modelName }) => modelName === conflict.model) as ModelClass;
    const packed = packConflict(conflict, modelClass);
    return { ...packed, key: digest(packed) };
  }
}

async function verdictIn(request: Request): Promise<Verdict> {
  const { each, rest, edition, message } = Object(await bodyOf(request, () => request.json()));
  const sides = [...Object.values(Object(each)), rest ?? 'ours'];
  if (!each || sides.some((side) => side !== 'ours' && side !== 'theirs'))
    throw new FormatError('Send "ours" or "theirs" for each conflict.');
  return { each, rest, edition, message };
}

/** Lists, makes, reviews, merges, updates and deletes branches, with the real models. */
export function reviewRoutes(
  stage: Stage,
  all: Branches,
  servers: BranchServers,
  setup: Setup,
): Routes {
  const reviewer = new Reviewer(stage, all, servers);
  const editing = editor(setup);
  const nameIn = (query: URLSearchParams): string => query.get('name') ?? '';
  return {
    'POST /branches': () => answer(() => reviewer.list()),
    'POST /branches/review': (query, request) =>
      answer(async () => reviewer.review(nameIn(query), await verdictIn(request))),
    'POST /branches/create': (query) => editing(() => reviewer.create(nameIn(query))),
    'POST /branches/delete': (query) =>
      editing(() => reviewer.delete(nameIn(query), Number(query.get('revision')))),
    'POST /branches/merge': (query, request) =>
      editing(async () => reviewer.carryOut('merge', nameIn(query), await verdictIn(request))),
    'POST /branches/update': (query, request) =>
      editing(async () => reviewer.carryOut('update', nameIn(query), await verdictIn(request))),
  };
}
