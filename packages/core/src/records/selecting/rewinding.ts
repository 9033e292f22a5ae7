import type { Json } from '../../schema/json.js';
import { ID, type ModelInfo, ORDER } from '../../schema/model-info.js';
import { conjunctsOf, testsOf } from '../../schema/queries/condition.js';
import type { Path } from '../../schema/queries/path.js';
import type { ChangeSet, InstanceRecord } from '../change-set.js';
import { matcher } from '../evaluating.js';
import type { Row } from '../row.js';
import { following } from './following.js';
import { firstOf, narrowed, type Picker, type Picking, pickingAmong } from './picking.js';
import { type RowDifference, suspectsOf } from './suspects.js';

/** The most changes to rewind, and the most rows that reach them to judge again, for one `select`. */
export const MOST_REWOUND = 10_000;

/** How one model's rows were, where they differ from today's. */
interface Past {
  readonly added: Set<string>;
  /** The old values, each in its slot. */
  readonly updated: Map<string, readonly (Json | undefined)[]>;
  readonly removed: Row[];
}

type Rows = readonly Row[];

class TooMany extends Error {}

/**
 * Answers as of an earlier commit, from a source that has only the latest rows. A row that reaches no
 * changed instance along the paths of a picking fares the same in both states, so the source judges
 * it. The others get their old values back, and are judged here.
 */
export class Rewinding {
  readonly #pasts = new Map<ModelInfo, Past>();
  readonly #differences: RowDifference[] = [];

  /** `changes` is the net change from the earlier commit to the latest, under these models. */
  constructor(models: ReadonlyMap<string, ModelInfo>, changes: ChangeSet) {
    const modelOf = (name: string): ModelInfo => models.get(name) as ModelInfo;
    const whole = ({ model: name, id, order, values }: InstanceRecord): Row => {
      const model = modelOf(name);
      const row: Row = [id, order, ...model.fields.map((field) => values[field.name] as Json)];
      this.#differences.push({ model, id, rows: [row] });
      return row;
    };
    for (const one of changes.added) this.#pastOf(modelOf(one.model)).added.add(whole(one)[ID]);
    for (const one of changes.removed) this.#pastOf(modelOf(one.model)).removed.push(whole(one));
    for (const { model: name, id, fields, order } of changes.updated) {
      const model = modelOf(name);
      const [before, after]: [Json[], Json[]] = [[], []];
      const slots: number[] = [];
      for (const { name, slot } of [{ name: undefined, slot: ORDER }, ...model.fields]) {
        const change = name === undefined ? order : Object.hasOwn(fields, name) && fields[name];
        if (!change) continue;
        slots.push(slot);
        [before[slot], after[slot]] = [change.oldValue, change.newValue];
      }
      this.#pastOf(model).updated.set(id, before);
      this.#differences.push({ model, id, slots, rows: [before, after] });
    }
  }

  /** Does work on the earlier rows. It is `'pruned'` if too many would have to be judged again. */
  *run<T>(work: Picker<T>): Picker<T | 'pruned'> {
    try {
      return yield* this.#run(work);
    } catch (error) {
      if (error instanceof TooMany) return 'pruned';
      throw error;
    }
  }

  *#run<T>(work: Picker<T>): Picker<T> {
    let step = work.next([]);
    while (!step.done) {
      const plans = step.value.map((picking) => ({ picking, parts: this.#split(picking) }));
      const found = [...(yield plans.flatMap(({ parts }) => parts))];
      const answers: Rows[] = [];
      for (const { picking, parts } of plans)
        answers.push(yield* this.#join(picking, found.splice(0, parts.length)));
      step = work.next(answers);
    }
    return step.value;
  }

  /** What to ask of the source: the picking among the rows that fare the same, then all the others. */
  #split(picking: Picking): Picking[] {
    const { model, condition } = picking;
    const suspects = suspectsOf({ model, paths: pathsOf(picking) }, this.#differences);
    if (suspects.size === 0) return [picking];
    // A row that has not changed itself still has to pass what is asked of its own fields.
    const own = conjunctsOf(condition).filter((part) =>
      testsOf(part).every(({ path }) => path.hops.length === 0),
    );
    const reaching = Array.from(suspects, ([path, ids]) => pickingAmong(model, path, ids));
    const others = Array.from(suspects, ([path, ids], at) =>
      path === 'id'
        ? pickingAmong(
            model,
            path,
            [...ids].filter((id) => !this.#pastOf(model).added.has(id)),
          )
        : { ...narrowed(reaching[at] as Picking, own), end: MOST_REWOUND + 1 },
    );
    const unreached = reaching.map((one) => ({ kind: 'not' as const, parts: [one.condition] }));
    return [narrowed(picking, unreached), ...others];
  }

  *#join(picking: Picking, [first = [], ...others]: readonly Rows[]): Picker<Rows> {
    const { model, condition, sorts } = picking;
    const settled = this.#rewound(model, first);
    if (others.length === 0) return settled;
    const reaching = new Map(others.flat().map((row) => [row[ID], row]));
    if (reaching.size > MOST_REWOUND) throw new TooMany();
    const open = this.#rewound(model, [...reaching.values()]).concat(this.#pastOf(model).removed);
    const all = settled.concat(open);
    const follow = yield* this.#run(
      following([
        ...testsOf(condition).map(({ path }) => [path, open] as const),
        ...sorts.map(({ path }) => [path, all] as const),
      ]),
    );
    return firstOf(picking, settled.concat(open.filter(matcher(condition, follow))), follow);
  }

  #rewound(model: ModelInfo, rows: Rows): Row[] {
    const { added, updated } = this.#pastOf(model);
    return rows
      .filter((row) => !added.has(row[ID]))
      .map((row) => Object.assign(row.slice(), updated.get(row[ID])) as Row);
  }

  #pastOf(model: ModelInfo): Past {
    const past = this.#pasts.get(model) ?? { added: new Set(), updated: new Map(), removed: [] };
    this.#pasts.set(model, past);
    return past;
  }
}

function pathsOf({ condition, sorts }: Picking): Path[] {
  return [...testsOf(condition), ...sorts].map(({ path }) => path);
}
