import { type Ask, orderOf } from '../../records/selecting/ask.js';
import type { RowDifference } from '../../records/selecting/suspects.js';
import { knownOptions } from '../../schema/arguments.js';
import { misuse } from '../../schema/errors.js';
import type { Json } from '../../schema/json.js';
import { type ModelInfo, ORDER } from '../../schema/model-info.js';
import { conjunctsOf, type Test } from '../../schema/queries/condition.js';
import { type Include, includePaths, parseIncludes } from '../../schema/queries/includes.js';
import { stopAt } from '../../schema/queries/path.js';
import { type GivenSelection, Selection } from '../../schema/queries/selection.js';
import type { Holding } from './holding.js';

const OPTIONS = ['where', 'orderBy', 'locale', 'offset', 'limit', 'include'];

/** The options of `load`, before they are checked. */
export interface GivenLoad extends GivenSelection {
  readonly include?: readonly string[] | undefined;
}

/** The tests of a selection that a row must pass, and that need nothing but the row. */
export function ownTests({ condition }: Selection): Test[] {
  return conjunctsOf(condition).filter(
    (part): part is Test => part.kind === 'test' && part.path.hops.length === 0,
  );
}

/** Whether some slots of a row are enough to show that it does not match. */
export function refutes(tests: readonly Test[], row: readonly (Json | undefined)[]): boolean {
  return tests.some(({ path: { field }, passes }) => {
    const stored = row[field.slot];
    return stored !== undefined && !passes(stored);
  });
}

/** What a program has asked a stage to hold. */
export class Load {
  /** Those that were asked for, and the hops of its paths, without which it could not be kept up. */
  readonly includes: readonly Include[];
  readonly ownTests: readonly Test[];
  /** It has none until it is first answered. */
  holding: Holding | undefined;
  /** By model, the slots that bear on what it holds. */
  readonly #slots = new Map<ModelInfo, Set<number>>();

  constructor(
    readonly selection: Selection,
    readonly include: readonly string[] = [],
  ) {
    const { model, paths, predicate } = selection;
    if (predicate) throw misuse('load() takes conditions, since a predicate cannot travel.');
    parseIncludes(model, include);
    const passed = paths.map(({ hops }) => hops.map(({ name }) => name).join('.'));
    this.includes = parseIncludes(model, [...new Set([...include, ...passed.filter(Boolean)])]);
    this.ownTests = ownTests(selection);
    this.#read(model, [ORDER]);
    this.#readAlong(this.includes);
    for (const path of paths) {
      const { model: last, slots } = stopAt(path, path.hops.length);
      this.#read(last, slots);
    }
  }

  /** Checks the options of `load`. */
  static of(model: ModelInfo, given: GivenLoad): Load {
    const { include, ...options } = knownOptions('load', given, OPTIONS);
    return new Load(new Selection(model, options), include);
  }

  static byIds(model: ModelInfo, ids: readonly string[], include?: readonly string[]): Load {
    return new Load(new Selection(model, { where: { id: { in: ids } } }), include);
  }

  /** It asks from the first row on, since edits may move rows across an offset. */
  ask(limit: number): Ask {
    const { model, where, locale } = this.selection;
    return {
      model: model.name,
      where,
      orderBy: orderOf(this.selection),
      locale,
      limit: limit === Infinity ? undefined : limit,
      include: includePaths(this.includes),
    };
  }

  /** Whether any of these could change what it holds. */
  isTouchedBy(differences: readonly RowDifference[]): boolean {
    return differences.some(({ model, slots }) => {
      const read = this.#slots.get(model);
      return read !== undefined && (slots?.some((slot) => read.has(slot)) ?? true);
    });
  }

  #read(model: ModelInfo, slots: readonly number[]): void {
    this.#slots.set(model, new Set([...(this.#slots.get(model) ?? []), ...slots]));
  }

  #readAlong(includes: readonly Include[]): void {
    for (const { hop, next } of includes) {
      this.#read(hop.to, []);
      this.#read(hop.isBackward ? hop.to : hop.from, [hop.field.slot]);
      this.#readAlong(next);
    }
  }
}
