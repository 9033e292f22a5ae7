import { causedBy, IntegrityError, named, SchemaError } from '../../schema/errors.js';
import type { ModelDescription, TypeDescription } from '../../schema/fields/description.js';
import { equalJson, own } from '../../schema/json.js';
import type { FieldKey } from '../../schema/keys.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { News } from '../back-repo.js';
import {
  type ChangeSet,
  changesByModel,
  type InstanceRecord,
  type InstanceUpdate,
  type ModelChanges,
  updateBetween,
} from '../change-set.js';
import type { PackedChanges, PackedUpdate, PackedValue } from '../packing.js';
import type { Row } from '../row.js';
import { describedUniques } from './described-keys.js';
import { findDifferences } from './differences.js';
import { ModelProjection } from './model-projection.js';
import {
  type Asking,
  type Constraint,
  checkUnique,
  followRemovals,
  keyOf,
  type Lookup,
  type Transition,
} from './stored-constraints.js';
import { SAME } from './value-projection.js';

type Schema = readonly ModelDescription[];

/** A build's changes as they are to be stored. */
export interface Raised {
  readonly changes: ChangeSet;
  /** Whether stored `onDelete` rules changed more than the build asked for, so that it needs news. */
  readonly hasSpread: boolean;
}

/**
 * Lets a build work on data that is stored under other models, usually later ones. What is stored
 * goes down to the build without what the build does not know. The build's changes go up with all of
 * that kept, and are held to the stored rules, apart from `check` functions. Values that the build's
 * own rules would refuse, such as an added enum value, go down as they are.
 */
export class Projection {
  readonly #models = new Map<string, ModelProjection>();
  readonly #known: ReadonlySet<string>;
  readonly #refsTo = new Map<string, Constraint[]>();
  /** The unique rules that the build lacks. */
  readonly #uniques: [ModelDescription, FieldKey][] = [];

  /** Why a build on `known` cannot work beside `stored`, in words. There are none if it can. */
  static obstacles(stored: Schema, known: Schema): string[] {
    const breaks = findDifferences(known, stored).filter(({ kind }) =>
      ['rename', 'drop', 'convert', 'fill'].includes(kind),
    );
    if (breaks.length > 0) return breaks.map(({ text }) => text);
    return known.flatMap((model) =>
      addedVariants(stored.find(({ name }) => name === model.name) ?? {}, model, model.name),
    );
  }

  /**
   * It throws a `SchemaError` if there are `obstacles`. `models` are the classes of `stored`, in any
   * order. Without them, a default that a function makes is replaced by a stand-in.
   */
  constructor(stored: Schema, known: Schema, models: readonly ModelClass[] = []) {
    const obstacles = Projection.obstacles(stored, known);
    if (obstacles.length > 0)
      throw new SchemaError(`These models cannot work across: ${obstacles.join('; ')}.`);
    this.#known = new Set(known.map(({ name }) => name));
    for (const model of stored) {
      const same = known.find(({ name }) => name === model.name);
      const modelClass = models.find(({ modelName }) => modelName === model.name);
      this.#models.set(model.name, new ModelProjection(model, same, modelClass));
      const kept = same ? describedUniques(same).map(({ name }) => name) : [];
      for (const rule of describedUniques(model))
        if (!kept.includes(rule.name)) this.#uniques.push([model, rule]);
      for (const field of model.fields) {
        const ours = same?.fields.find(({ name }) => name === field.name);
        const constraint = { model, field, isKnown: ours !== undefined };

        if (field.target && !this.#refsTo.get(field.target)?.push(constraint))
          this.#refsTo.set(field.target, [constraint]);
      }
    }
  }

  /** Whether the build has this stored model. */
  knows(model: string): boolean {
    return this.#known.has(model);
  }

  /** Whether the build reads the values of a field that it has just as they are stored. */
  passesOn(model: string, field: string): boolean {
    return this.#model(model).known.get(field)?.projection === SAME;
  }

  /** Stored rows by model name, as new rows of the build's models. */
  rowsDown(rows: ReadonlyMap<string, readonly Row[]>): Map<string, Row[]> {
    return new Map(
      [...this.#known].map((name) => {
        const model = this.#model(name);
        return [name, (rows.get(name) ?? []).map((row) => model.rowDown(row))];
      }),
    );
  }

  /** A stored instance as the build sees it, unless it lacks the model. */
  recordDown(record: InstanceRecord): InstanceRecord | undefined {
    return this.knows(record.model) ? this.#model(record.model).recordDown(record) : undefined;
  }

  /** Stored changes as the build sees them. An update of nothing that it knows is left out. */
  changesDown(changes: ChangeSet): ChangeSet {
    const { added, updated, removed } = this.#stepDown(changes) as ChangeSet;
    const isSeen = ({ fields, order }: InstanceUpdate): boolean =>
      order !== undefined || Object.keys(fields).length > 0;
    return { added, updated: updated.filter(isSeen), removed };
  }

  /**
   * News as the build sees it. It is `'pruned'`, so that the build loads again, if it has a patch of
   * a value with keys that the build lacks. So project first, and pack afterwards.
   */
  newsDown(news: News): News | 'pruned' {
    const steps = news.steps.map((step) => this.#stepDown(step));
    return steps.every((step) => step !== undefined) ? { ...news, steps } : 'pruned';
  }

  /**
   * The build's changes under the stored models, with all that its removals lead to. Old values are
   * the stored ones, so check the build's base first. `find` reads the state that the changes will be
   * stored on. It throws a `ValidationError` or an `IntegrityError` for what the stored rules refuse.
   */
  changesUp(
    changes: ChangeSet,
    find: (lookup: Lookup) => Iterable<InstanceRecord>,
    now = new Date(),
  ): Raised {
    const work = this.#raise(changes, now);
    let step = work.next([]);
    while (!step.done) step = work.next(find(step.value));
    return step.value;
  }

  /** As `changesUp`, for storage that takes time to read. */
  async changesUpAsync(
    changes: ChangeSet,
    find: (lookup: Lookup) => Promise<Iterable<InstanceRecord>>,
    now = new Date(),
  ): Promise<Raised> {
    const work = this.#raise(changes, now);
    let step = work.next([]);
    while (!step.done) step = work.next(await find(step.value));
    return step.value;
  }

  #model(name: string): ModelProjection {
    const model = this.#models.get(name);
    if (model) return model;
    throw new SchemaError(`There is no stored model ${name}.`);
  }

  #stepDown({ added, updated, removed, erased }: PackedChanges): PackedChanges | undefined {
    const updates: PackedUpdate[] = [];
    for (const update of updated) {
      if (!this.knows(update.model)) continue;
      const fields: Record<string, PackedValue> = {};
      for (const [name, { projection }] of this.#model(update.model).known) {
        const change = own(update.fields, name);
        if (!change) continue;
        if (projection === SAME) fields[name] = change;
        else if ('patch' in change) return undefined;
        else {
          const oldValue = projection.down(change.oldValue);
          const newValue = projection.down(change.newValue);
          if (!equalJson(oldValue, newValue)) fields[name] = { oldValue, newValue };
        }
      }
      updates.push({ ...update, fields });
    }
    const down = (record: InstanceRecord): InstanceRecord | [] => this.recordDown(record) ?? [];
    return {
      added: added.flatMap(down),
      updated: updates,
      removed: removed.flatMap(down),
      ...(erased && { erased: erased.filter(({ model }) => this.knows(model)) }),
    };
  }

  *#raise(changes: ChangeSet, now: Date): Asking<Raised> {
    const transitions = new Map<string, Transition>();
    for (const [name, part] of changesByModel(changes))
      for (const one of yield* this.#transitions(name, part, now))
        transitions.set(keyOf((one.before ?? one.after) as InstanceRecord), one);
    const asked = [...transitions.values()].map(({ after }) => after);
    yield* followRemovals(transitions, (model) => this.#refsTo.get(model) ?? []);
    const hasSpread = [...transitions.values()].some(
      ({ after }, at) => at >= asked.length || after !== asked[at],
    );

    const raised: ModelChanges = { added: [], updated: [], removed: [] };
    for (const { before, after } of transitions.values()) {
      const final = after && this.#model(after.model).finish(after, before, now);
      if (before && final) {
        const { model, id } = final;
        raised.updated.push(updateBetween(final, before, final) ?? { model, id, fields: {} });
      } else if (final) raised.added.push(final);
      else if (before) raised.removed.push(before);
    }
    for (const [model, rule] of this.#uniques) yield* checkUnique(transitions, model, rule);
    return { changes: raised, hasSpread };
  }

  *#transitions(name: string, part: ModelChanges, now: Date): Asking<Transition[]> {
    if (!this.knows(name)) throw new SchemaError(`${name} is not among the writer's models.`);
    const model = this.#model(name);
    const values = [...part.updated, ...part.removed].map(({ id }) => id);
    const found = values.length > 0 ? yield { model: name, values } : [];
    const records = new Map(Array.from(found, (record) => [record.id, record]));
    const stored = (id: string): InstanceRecord => {
      const record = records.get(id);
      if (record) return record;
      throw new IntegrityError(
        `${named(name, id)} is no longer stored, so it cannot be changed.`,
        causedBy({ model: name, id }),
      );
    };
    return [
      ...part.added.map((record) => ({
        before: undefined,
        after: model.recordUp(record, undefined, now),
      })),
      ...part.updated.map(({ id, fields, order }) => {
        const before = stored(id);
        const given = Object.entries(fields).map(([field, { newValue }]) => [field, newValue]);
        const record = { ...before, order: order?.newValue ?? before.order };
        const after = model.recordUp({ ...record, values: Object.fromEntries(given) }, before, now);
        return { before, after };
      }),
      ...part.removed.map(({ id }) => ({ before: stored(id), after: undefined })),
    ];
  }
}

type Level = Pick<TypeDescription, 'fields' | 'variants' | 'item' | 'items'>;

/** A build cannot read a variant of a union that it lacks, as it can an enum value. */
function addedVariants(stored: Level, known: Level, path: string): string[] {
  const within = (from: Level | undefined, to: Level | undefined, key: unknown): string[] =>
    from && to ? addedVariants(from, to, `${path}.${key}`) : [];
  return [
    ...within(stored.item, known.item, '*'),
    ...(stored.items ?? []).flatMap((item, at) => within(item, known.items?.[at], at)),
    ...(stored.fields ?? []).flatMap((field) =>
      within(
        field,
        known.fields?.find(({ name }) => name === field.name),
        field.name,
      ),
    ),
    ...Object.entries(stored.variants ?? {}).flatMap(([name, fields]) => {
      const same = own(known.variants ?? {}, name);
      if (same) return addedVariants({ fields }, { fields: same }, path);
      return `Add the variant "${name}" to ${path}`;
    }),
  ];
}
