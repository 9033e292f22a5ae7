import {
  type ChangeSet,
  type Commit,
  countChanges,
  type InstanceKey,
  type InstanceRecord,
  type backRepoKit as kit,
  type LogQuery,
  queryKit,
  type Row,
  type Stage,
} from '@stagekit/core';
import { Lens, type Sight } from '../../guards/sight.js';
import { keyOf, keysIn } from '../../keys.js';
import { Refusal } from '../../problems.js';
import { Overlay, rowOf } from '../../rows.js';
import { NO_CHANGES } from '../../write.js';
import { ifKept } from '../past.js';
import { nothingSeen } from './passage.js';

type Model = queryKit.ModelInfo;

const PAGE = 200;
/** What reading a change set counts as, besides a step for each instance in it. */
const STEPS_TO_READ = 50;

/** Goes back through the history, and shows what a reader may see of it by today's rights. */
class Retrospect {
  /** The work so far, as `limits.work` counts it. */
  steps = 0;
  readonly #today: Lens;
  readonly #then: Overlay;
  #revision: number;

  constructor(
    private readonly sight: Sight,
    private readonly present: Stage,
  ) {
    this.#today = new Lens(sight, present);
    this.#then = new Overlay(this.#today.rows);
    this.#revision = present.revision;
  }

  /** The net change up to a revision that is no later than the last `from`, and whether that is all. */
  async between(from: number, to: number): Promise<{ changes: ChangeSet; isWhole: boolean }> {
    const { sight, present } = this;
    if (to < this.#revision) this.#undo(await present.diff(to, this.#revision), to);
    const all = await present.diff(from, to);
    const keys = keysIn(all);
    const after = keys.map((key) => this.#shown(key));
    this.#undo(all, from);
    const { added, updated, removed } = nothingSeen();
    let isWhole = true;
    keys.forEach((key, at) => {
      const [was, is] = [this.#shown(key), after[at]];
      const update = was && is && queryKit.updateBetween(key, was, is);
      if (update) updated.push(update);
      else if (is && !was) added.push(is);
      else if (was && !is) removed.push(was);
      const { hidden } = sight.permit(key.model);
      const { fields } = key as { fields?: object };
      isWhole &&= fields
        ? Boolean(was && is) && !Object.keys(fields).some((name) => hidden.has(name))
        : Boolean(was ?? is) && hidden.size === 0;
    });
    return { changes: { added, updated, removed }, isWhole };
  }

  #infoOf({ model }: InstanceKey): Model {
    return this.sight.permit(model).model.info;
  }

  #shown(key: InstanceKey): InstanceRecord | undefined {
    const info = this.#infoOf(key);
    const row = this.#then.get(info, key.id);
    if (!row || !this.#today.readsPast(info, row, this.#then)) return undefined;
    return { model: key.model, id: key.id, order: row[1], values: this.sight.fieldsOf(info, row) };
  }

  #undo({ added, updated, removed }: ChangeSet, revision: number): void {
    for (const record of added) this.#then.set(this.#infoOf(record), record.id, undefined);
    for (const { values, order, ...key } of removed) {
      const info = this.#infoOf(key);
      this.#then.set(info, key.id, rowOf(info, { ...values, id: key.id }, order));
    }
    for (const { fields, order, ...key } of updated) {
      const info = this.#infoOf(key);
      const row = (this.#then.get(info, key.id) as Row).slice() as Row;
      for (const [name, { oldValue }] of Object.entries(fields))
        row[info.byName.get(name)?.slot as number] = oldValue;
      if (order) row[1] = order.oldValue;
      this.#then.set(info, key.id, row);
    }
    this.#revision = revision;
    this.steps += STEPS_TO_READ + added.length + updated.length + removed.length;
  }
}

/** Runs `read` on the latest committed state, which holds still while it waits. */
function looking<T>(sight: Sight, read: (past: Retrospect, now: Stage) => Promise<T>): Promise<T> {
  const look = (draft: Stage): Promise<T> => read(new Retrospect(sight, draft), draft);
  return sight.call.service.transaction(look, { hooks: false });
}

/** The net change between two revisions, as far as a reader may see it today. */
export function readableDiff(sight: Sight, from: number, to: number): Promise<ChangeSet> {
  return looking(sight, async (past) => (await past.between(from, to)).changes);
}

/** How many instances some changes add, update and remove. */
export function countsOf({ added, updated, removed }: kit.PackedChanges): Commit['counts'] {
  return { added: added.length, updated: updated.length, removed: removed.length };
}

/**
 * The commits that changed something that a reader may see today, and the reader's own. Of another's
 * that changed more than that, only the revision, the time and the visible counts are told.
 */
export function readableLog(sight: Sight, query: LogQuery): Promise<Commit[]> {
  const { instance, limit = Infinity, after = 0 } = query;
  const { user, service } = sight.call;
  const { work } = service.limits;
  // A stage that gives `after` looks for its own commits, and must find them however long it was away.
  const seeksOwn = query.after !== undefined && user !== null && !instance;
  return looking(sight, async (past, now) => {
    const shown: Commit[] = [];
    let before = Math.min(query.before ?? Infinity, now.revision + 1);
    let isKept = true;
    let passed = 0;
    while (shown.length < limit && before > after + 1) {
      const page = await now.log({ instance, before, limit: Math.min(PAGE, before - after - 1) });
      before = page.at(-1)?.revision ?? 0;
      for (const commit of page) {
        const { revision } = commit;
        if (shown.length >= limit || revision <= after) break;
        const isSpent = past.steps > work;
        if ((isSpent && !seeksOwn) || ++passed > work) {
          throw new Refusal(
            413,
            `This log takes the server more than ${work} steps. Give it a lower limit or an instance, or raise limits.work.`,
            'LIMIT',
          );
        }
        const found: Awaited<ReturnType<Retrospect['between']>> | undefined =
          isKept && !isSpent ? await ifKept(past.between(revision - 1, revision)) : undefined;
        isKept = found !== undefined;
        const { changes = NO_CHANGES, isWhole = false } = found ?? {};
        const isOwn = commit.author === user?.id;
        const isListed = instance
          ? keysIn(changes).some((key) => keyOf(key) === keyOf(instance))
          : isOwn || countChanges(changes) > 0;
        // What has been erased from a commit may have been more than the reader could see.
        const { added, updated, removed } = commit.counts;
        const isIntact = countChanges(changes) >= added + updated + removed;
        const unnamed =
          isOwn || (isWhole && isIntact) ? {} : { id: `#${revision}`, message: null, author: null };
        if (isListed) shown.push({ ...commit, ...unnamed, counts: countsOf(changes) });
      }
    }
    return shown;
  });
}
