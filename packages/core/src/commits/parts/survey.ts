import { compareSortRows, matcher, sortRow } from '../../records/evaluating.js';
import type { Row } from '../../records/row.js';
import { orderOf } from '../../records/selecting/ask.js';
import { suspectsOf, whereReaching } from '../../records/selecting/suspects.js';
import type { JsonObject } from '../../schema/json.js';
import { ID, infoOf } from '../../schema/model-info.js';
import { conjunctsOf, type Test, testsOf, wantedValues } from '../../schema/queries/condition.js';
import type { Selection } from '../../schema/queries/selection.js';
import { implies } from './coverage.js';
import { listOf } from './edits.js';
import { Holding, Ids, outOfSight, type Window } from './holding.js';
import { type Load, refutes } from './load.js';
import { type Picture, Unknown } from './picture.js';
import { hold, learnIncludes, type Need } from './reaching.js';

/** Works something out from a picture. Each step gives it, or what must be fetched first. */
export interface Surveyor {
  step(): Holding | Need[];
}

/**
 * Works out what one load holds in a picture. It carries its window over the news where the picture
 * is enough to judge each changed row, and otherwise asks again.
 */
export class Survey implements Surveyor {
  readonly #selection: Selection;
  #members: Set<string> | undefined;
  #boundary: Row | undefined;
  /** The last row of a full answer, whose place is known once its paths are. */
  #last: string | undefined;
  #suspects = new Ids<string>();
  #reaching: ReadonlySet<string> = new Set();
  #hasAsked = false;

  constructor(
    private readonly load: Load,
    private readonly picture: Picture,
    /** Set when nothing can be fetched, so a page that edits have left short has to do. */
    private readonly isAway = false,
  ) {
    this.#selection = load.selection;
    const window = load.holding?.window;
    if (picture.isAfresh) return;
    if (window) this.#carry(window);
    else if (picture.differences.length === 0) this.#borrow();
  }

  step(): Holding | Need[] {
    const { picture, load } = this;
    const { model, end } = this.#selection;
    const suspects = suspectsOf(this.#selection, listOf(picture.edits));
    const edited = [...(suspects.get('id') ?? [])].filter((id) => picture.knows(model, id));
    const unseen = outOfSight(suspects, (id) => picture.knows(model, id));
    if (!this.#suspects.includes(unseen)) return [this.#askReaching(unseen)];
    if (unseen.size === 0) [this.#suspects, this.#reaching] = [unseen, new Set()];

    const unsure = new Set([...edited, ...this.#reaching]);
    const members = this.#members;
    if (!members || (!this.#hasAsked && this.#isShort(members, unsure)))
      return [this.#askMembers(Math.max(end, 1) + unsure.size)];

    const hopeful = [...unsure].filter((id) => {
      const row = picture.staged(model, id);
      return row && !refutes(load.ownTests, row);
    });
    const holding = new Holding();
    const roots = hopeful.length > 0 ? new Set([...members, ...hopeful]) : members;
    const needs = hold(picture, holding, model, roots, load.includes);
    if (needs.length > 0) return needs;
    if (this.#last !== undefined) this.#boundary = this.#placeOf(this.#last);
    this.#last = undefined;
    if (unsure.size === 0 && members.size > Math.max(end, 1)) {
      this.#trim(members, Math.max(end, 1));
      return this.step();
    }
    holding.isEdited ||= suspects.size > 0;
    holding.window = {
      selection: this.#selection,
      members,
      boundary: this.#boundary,
      suspects: this.#suspects,
      reaching: this.#reaching,
    };
    return holding;
  }

  /** Finds the members of a new load among those of another, or among the ids that it asks for. */
  #borrow(): void {
    const { picture, load } = this;
    const { model, condition } = this.#selection;
    const among = (ids: Iterable<string>): void => {
      const members = new Set<string>();
      for (const id of ids) {
        const isIn = picture.knows(model, id) ? this.#isWithin(id, 'committed') : undefined;
        if (isIn === undefined) return;
        if (isIn) members.add(id);
      }
      this.#members = members;
    };
    const ids = load.ownTests
      .map((test) => test.path.field.slot === ID && wantedValues(test))
      .find(Boolean);
    if (ids) among(ids as string[]);
    else if (this.isAway && load.ownTests.some((test) => this.#needsUnstored(test))) among([]);
    const outline = (one: Selection): string =>
      JSON.stringify([one.where, orderOf(one), one.locale]);
    for (const { window } of picture.ground.holdings) {
      if (this.#members || window?.selection.model !== model) continue;
      if (outline(window.selection) === outline(this.#selection)) this.#carry(window);
      else if (!window.boundary && implies(conjunctsOf(condition), window.selection.condition))
        among(window.members);
    }
  }

  /** Whether a test needs a ref to an instance that is yet to be committed, which no stored row has. */
  #needsUnstored(test: Test): boolean {
    const { field } = test.path;
    const ids = field.target && wantedValues(test);
    const edits = field.target && this.picture.edits.get(infoOf(field.target()));
    return !!ids && ids.every((id) => edits?.has(id as string) && !edits.get(id as string)?.stored);
  }

  #carry(window: Window): void {
    const { picture } = this;
    const { model, paths } = this.#selection;
    const suspects = suspectsOf(this.#selection, picture.differences);
    const isObscure = paths.some(({ hops }) => hops.some(({ to }) => picture.obscure.has(to)));
    if (isObscure || [...suspects.keys()].some((path) => path !== 'id')) return;
    if (suspects.size === 0) [this.#suspects, this.#reaching] = [window.suspects, window.reaching];
    this.#boundary = window.boundary;
    const members = new Set(window.members);
    for (const id of suspects.get('id') ?? []) {
      const isIn = picture.knows(model, id) ? this.#isWithin(id, 'committed') : this.#glance(id);
      if (isIn === undefined) return;
      if (isIn) members.add(id);
      else members.delete(id);
    }
    this.#members = members;
  }

  /** `false` if what the news shows of a row that is not held keeps it out of the window. */
  #glance(id: string): false | undefined {
    const { model, condition } = this.#selection;
    const glimpse = this.picture.glimpses.get(model)?.get(id) ?? [id];
    if (refutes(this.load.ownTests, glimpse)) return false;
    const changed = this.picture.differences.filter((one) => one.model === model && one.id === id);
    const isAsBefore = testsOf(condition).every(
      ({ path: { hops, field } }) =>
        hops.length === 0 && !changed.some(({ slots }) => slots?.includes(field.slot) ?? true),
    );
    return isAsBefore && !this.#boundary ? false : undefined;
  }

  /** Whether a row matches and comes before the boundary, if the picture can tell. */
  #isWithin(id: string, side: 'committed' | 'staged'): boolean | undefined {
    const { model, condition, sorts } = this.#selection;
    const row = this.picture[side](model, id);
    if (!row || refutes(this.load.ownTests, row)) return false;
    const follow = this.picture.follow(side);
    try {
      if (!matcher(condition, follow)(row)) return false;
      const boundary = this.#boundary;
      return !boundary || compareSortRows(sorts, sortRow(sorts, row, follow), boundary) <= 0;
    } catch (thrown) {
      if (thrown instanceof Unknown) return undefined;
      throw thrown;
    }
  }

  /** Whether the staged rows within the window may be too few to fill the page. */
  #isShort(members: ReadonlySet<string>, unsure: ReadonlySet<string>): boolean {
    if (!this.#boundary) return false;
    let count = members.size;
    if (this.isAway) return count < this.#selection.end;
    for (const id of unsure) if (members.has(id) && !this.#isWithin(id, 'staged')) count--;
    return count < this.#selection.end;
  }

  #placeOf(id: string): Row {
    const { model, sorts } = this.#selection;
    const { picture } = this;
    return sortRow(sorts, picture.committed(model, id) as Row, picture.follow('committed'));
  }

  #trim(members: ReadonlySet<string>, size: number): void {
    const places = Array.from(members, (id) => this.#placeOf(id))
      .sort((a, b) => compareSortRows(this.#selection.sorts, a, b))
      .slice(0, size);
    this.#members = new Set(places.map((place) => place[ID]));
    this.#boundary = places.at(-1);
  }

  #askMembers(limit: number): Need {
    return {
      ask: this.load.ask(limit),
      learn: (picked) => {
        learnIncludes(this.picture, this.#selection.model, picked, this.load.includes);
        // Having asked for some ids, it knows of each whether it is there.
        const { condition, model } = this.#selection;
        const isById =
          condition.kind === 'test' &&
          condition.operators.length === 1 &&
          condition.path.text === 'id';
        const asked = isById && picked.length < limit ? wantedValues(condition) : undefined;
        for (const id of asked ?? []) this.picture.fetchedId(model, id as string);
        this.#members = new Set(picked);
        this.#boundary = undefined;
        this.#last = picked.length < limit ? undefined : picked.at(-1);
        this.#hasAsked = true;
      },
    };
  }

  /** A row's own fields are as they are stored unless it is at hand, so its own tests still narrow. */
  #askReaching(suspects: Ids<string>): Need {
    const { model, where } = this.#selection;
    const own = this.load.ownTests.filter(({ path }) => Object.hasOwn(where, path.text));
    const narrowing: JsonObject = Object.fromEntries(
      own.map(({ path }) => [path.text, where[path.text] ?? null]),
    );
    const ask = this.load.ask(Infinity);
    return {
      ask: { ...ask, where: { $and: [narrowing, whereReaching(suspects)] }, orderBy: [] },
      learn: (picked) => {
        learnIncludes(this.picture, model, picked, this.load.includes);
        [this.#suspects, this.#reaching] = [suspects, new Set(picked)];
      },
    };
  }
}
