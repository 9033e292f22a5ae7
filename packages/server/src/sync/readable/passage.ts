import {
  type InstanceKey,
  type InstanceRecord,
  type InstanceUpdate,
  type backRepoKit as kit,
  queryKit,
  type Row,
  type Stage,
} from '@stagekit/core';
import type { Permit } from '../../guards/access.js';
import { Lens, type Sight } from '../../guards/sight.js';
import { keyOf, keysIn } from '../../keys.js';
import { valuesIn } from '../../rows.js';
import type { Service } from '../../service.js';
import { hasErasure, readAt } from '../past.js';

type Model = queryKit.ModelInfo;

const MOST_REMEMBERED = 10_000;

/** Changes as one reader sees them, with whole values. */
export interface Seen {
  readonly added: InstanceRecord[];
  readonly updated: InstanceUpdate[];
  readonly removed: InstanceRecord[];
  readonly arrived: InstanceRecord[];
  readonly left: InstanceKey[];
}

/** No changes, to be added to. */
export const nothingSeen = (): Seen => ({
  added: [],
  updated: [],
  removed: [],
  arrived: [],
  left: [],
});

/** The models that a function rule looks at for one reader, over all rows at one commit. */
const looks = new WeakMap<Service, Map<string, ReadonlySet<Model>>>();

/** The rows that reach none of the suspects of a condition fare alike under all that share this. */
export function shapeOf({ model, paths }: queryKit.Selection): string {
  return JSON.stringify([model.name, ...new Set(paths.map(({ text }) => text))]);
}

/**
 * Runs a synchronous `read` on the way from `base` to the end of some news. Across an erasure it is
 * `'pruned'`, since rights at `base` may have rested on what is gone.
 */
export async function readPassage<T>(
  service: Service,
  base: kit.Base,
  news: kit.News,
  read: (passage: Passage, present: Stage) => T,
  present = news.revision,
): Promise<T | 'pruned'> {
  if (hasErasure(news)) return 'pruned';
  return readAt(service.stage, [base.revision, news.revision, present], (before, after, now) =>
    read(new Passage(service, base, news, before as Stage, after as Stage), now as Stage),
  );
}

/** Two committed states and what differs between them. What it finds, it finds once for all readers. */
export class Passage {
  readonly before: queryKit.RowView;
  readonly after: queryKit.RowView;
  readonly #differences: queryKit.RowDifference[] = [];
  readonly #changed = new Map<Model, Set<string>>();
  /** Those of them that were removed on the way. One that exists afterwards is a new instance. */
  readonly #removed = new Set<string>();
  readonly #affected = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly service: Service,
    private readonly base: kit.Base,
    private readonly news: kit.News,
    private readonly earlier: Stage,
    private readonly later: Stage,
  ) {
    this.before = new queryKit.RowView(earlier);
    this.after = new queryKit.RowView(later);
    for (const step of news.steps) {
      for (const key of step.removed) this.#removed.add(keyOf(key));
      for (const { model, id } of keysIn(step)) this.#note(service.model(model).info, id);
    }
  }

  /** The ids of the instances of a model that were changed. */
  changed(model: Model): ReadonlySet<string> {
    return this.#changed.get(model) ?? new Set();
  }

  /** Those, and the ids of the instances that a condition may judge otherwise though they were not. */
  affected(selection: queryKit.Selection): ReadonlySet<string> {
    const shape = shapeOf(selection);
    const known = this.#affected.get(shape);
    if (known) return known;
    const { model } = selection;
    const ids = new Set(this.changed(model));
    const suspects = queryKit.suspectsOf(selection, this.#differences);
    if (suspects.size > 0) {
      const where = queryKit.whereReaching(suspects);
      const reaching = new queryKit.Selection(model, { where }, { spelling: 'json' });
      for (const { id } of queryKit.queryOf(this.later, reaching).rows) ids.add(id);
    }
    this.#affected.set(shape, ids);
    return ids;
  }

  /** What a reader sees change. With a `present` that is later still, its rights must allow it too. */
  seenBy(sight: Sight, present: Stage = this.later): Seen {
    const seen = nothingSeen();
    const [before, after] = [new Lens(sight, this.earlier), new Lens(sight, this.later)];
    const today = present === this.later ? after : new Lens(sight, present);
    for (const permit of sight.permits) {
      const { name: model, info } = permit.model;
      const recordOf = (row: Row): InstanceRecord => {
        return { model, id: row[0], order: row[1], values: sight.fieldsOf(info, row) };
      };
      for (const id of this.#suspects(permit, sight)) {
        const [was, now] = [before.get(info, id), after.get(info, id)];
        const is = now && (today === after || today.readsPast(info, now, this.after)) && now;
        const isRemoved = this.#removed.has(keyOf({ model, id }));
        if (was && is && !isRemoved) {
          if (!this.changed(info).has(id)) continue;
          const update = queryKit.updateBetween({ model, id }, recordOf(was), recordOf(is));
          if (update) seen.updated.push(update);
          continue;
        }
        // A reader who has lost the right to it is not to learn whether it still exists.
        if (was && isRemoved && (is || today.readsPast(info, was, this.before)))
          seen.removed.push(recordOf(was));
        else if (was) seen.left.push({ model, id });
        if (is)
          seen[isRemoved || !this.before.get(info, id) ? 'added' : 'arrived'].push(recordOf(is));
      }
    }
    seen.added.sort((a, b) => a.order - b.order);
    return seen;
  }

  #note(model: Model, id: string): void {
    const ids = this.#changed.get(model) ?? new Set<string>();
    if (ids.has(id)) return;
    this.#changed.set(model, ids.add(id));
    const [was, is] = [this.before.get(model, id), this.after.get(model, id)];
    const differs = (slot: number): boolean => !queryKit.equalJson(was?.[slot], is?.[slot]);
    const slots = was && is ? [...was.keys()].filter(differs) : undefined;
    const rows = [was, is].filter((row) => row !== undefined);
    if (rows.length > 0) this.#differences.push({ model, id, slots, rows });
  }

  /** The ids of all instances of which a reader may have to be told. */
  #suspects(permit: Permit, sight: Sight): Iterable<string> {
    const scope = permit.scope('read');
    if (scope === 'by function') return this.#suspectsOfFunction(permit, sight);
    if (typeof scope === 'object') return this.affected(scope);
    return scope === 'all' ? this.changed(permit.model.info) : [];
  }

  /** A function gives the same verdict on the same row while no model that it looks at changes. */
  #suspectsOfFunction(permit: Permit, sight: Sight): Iterable<string> {
    const { info } = permit.model;
    const changed = this.changed(info);
    const remembered = looks.get(this.service) ?? new Map<string, ReadonlySet<Model>>();
    looks.set(this.service, remembered);
    const keyAt = ({ revision, mark }: kit.Base): string =>
      JSON.stringify([info.name, revision, mark, sight.key]);
    const isStill = (models: ReadonlySet<Model>): boolean =>
      [...models].every((model) => !this.#changed.has(model));
    const known = remembered.get(keyAt(this.base));
    const isKnown = known !== undefined && isStill(known);

    const ids = new Set(changed);
    if (!isKnown)
      for (const [id] of this.after.candidates(info, { kind: 'and', parts: [] })) ids.add(id);
    const probe = this.later.fork();
    try {
      for (const id of ids) {
        const row = this.after.get(info, id);
        if (row) permit.mayRead(probe, valuesIn(info, row));
      }
    } finally {
      void probe.close();
    }
    const looked = new Set([...(isKnown ? known : []), ...new queryKit.RowView(probe).modelsUsed]);
    remembered.set(keyAt(this.news), looked);
    if (remembered.size > MOST_REMEMBERED)
      remembered.delete(remembered.keys().next().value as string);
    return isKnown || isStill(looked) ? changed : ids;
  }
}
