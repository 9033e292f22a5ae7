import { orderOf } from '../../records/selecting/ask.js';
import { suspectsOf } from '../../records/selecting/suspects.js';
import { equalJson, type Json } from '../../schema/json.js';
import { type Field, ID } from '../../schema/model-info.js';
import {
  type Condition,
  conjunctsOf,
  type Test,
  wantedValues,
} from '../../schema/queries/condition.js';
import type { Selection } from '../../schema/queries/selection.js';
import type { Cell } from '../../state/cell.js';
import type { Table } from '../../state/table.js';
import { editsOf, listOf } from './edits.js';
import { outOfSight, type Window } from './holding.js';
import type { Ground } from './picture.js';

/** That a store has every row that matches some condition, up to a place in the order. */
export interface Proof {
  /** Whether a row whose paths lead past what is loaded may be a match. */
  readonly mayMatch: (cell: Cell) => boolean;
  readonly boundary?: Window['boundary'];
}

function outline(condition: Condition): Json {
  if (condition.kind !== 'test') return [condition.kind, condition.parts.map(outline)];
  return [placeOf(condition), condition.operators.map(({ name, operand }) => [name, operand])];
}

/** `'team'` and `'team.id'` are the same place. */
function placeOf({ path: { hops, field, inner } }: Test): Json {
  return [hops.map(({ name, at }) => [name, at ?? null]), field.name, inner];
}

/** Whether whatever passes all the `given` passes `wanted`. It may fail to see that it does. */
export function implies(given: readonly Condition[], wanted: Condition): boolean {
  if (wanted.kind === 'and') return wanted.parts.every((part) => implies(given, part));
  if (wanted.kind === 'or' && wanted.parts.some((part) => implies(given, part))) return true;
  return given.some((part) => {
    if (equalJson(outline(part), outline(wanted))) return true;
    if (part.kind === 'or') return part.parts.every((one) => implies(conjunctsOf(one), wanted));
    if (part.kind !== 'test' || wanted.kind !== 'test' || part.path.field.many) return false;
    return equalJson(placeOf(part), placeOf(wanted)) && !!wantedValues(part)?.every(wanted.passes);
  });
}

/** Which questions the loads of a partial store answer. */
export class Coverage {
  constructor(private readonly ground: Ground) {}

  /** Whether the store has this instance, or knows that there is none. */
  knows(table: Table, id: string): boolean {
    if (table.get(id) || table.gone.has(id)) return true;
    if (this.ground.inherited.get(table.model)?.has(id)) return true;
    for (const { absent } of this.ground.holdings) if (absent.holds(table.model, id)) return true;
    return this.#hasAllWith(table, ID, id);
  }

  knowsReferrers(table: Table, field: Field, id: string): boolean {
    const { holdings, inherited } = this.ground;
    for (const { referrers } of holdings) if (referrers.holds(field, id)) return true;
    const targets = table.targetTable(field);
    if (targets.get(id)?.base === null || inherited.get(targets.model)?.get(id)?.isNew) return true;
    return this.#hasAllWith(table, field.slot, id);
  }

  /** What shows that the store has the rows of a selection, if anything does. */
  prove(table: Table, selection: Selection): Proof | undefined {
    const parts = conjunctsOf(selection.condition);
    const orderIn = (one: Selection): string => JSON.stringify([orderOf(one), one.locale]);
    return (
      this.#proveAll(table, parts) ??
      this.#proveBy(table, parts, (window) => orderIn(window.selection) === orderIn(selection))
    );
  }

  #proveAll(table: Table, parts: readonly Condition[]): Proof | undefined {
    const proof = this.#proveBy(table, parts, ({ boundary }) => !boundary);
    if (proof) return proof;
    if (parts.some((part) => this.#isByKeys(table, part))) return { mayMatch: () => true };
    const others = parts.filter(({ kind }) => kind !== 'or');
    for (const part of parts) {
      if (part.kind !== 'or') continue;
      const proofs = part.parts.map((one) =>
        this.#proveAll(table, [...others, ...conjunctsOf(one)]),
      );
      if (proofs.every(Boolean))
        return { mayMatch: (cell) => proofs.some((proof) => proof?.mayMatch(cell)) };
    }
    return undefined;
  }

  /** Whether a test asks for some ids, or for the referrers of some, that are all known. */
  #isByKeys(table: Table, part: Condition): boolean {
    if (part.kind !== 'test' || part.path.hops.length > 0) return false;
    const { field } = part.path;
    const isKnown = (id: Json): boolean =>
      field.target ? this.knowsReferrers(table, field, `${id}`) : this.knows(table, `${id}`);
    return (field.slot === ID || !!field.target) && !!wantedValues(part)?.every(isKnown);
  }

  /** A proof by the first suitable load whose condition is implied, and that has kept up with the edits. */
  #proveBy(
    table: Table,
    parts: readonly Condition[],
    suits: (window: Window) => boolean,
  ): Proof | undefined {
    for (const window of this.#windowsOn(table)) {
      const { selection, members, reaching, boundary } = window;
      if (!suits(window) || !implies(parts, selection.condition)) continue;
      const suspects = suspectsOf(selection, listOf(editsOf(this.ground)));
      const unseen = outOfSight(suspects, (id) => !!table.get(id) || table.gone.has(id));
      if (!window.suspects.includes(unseen)) continue;
      const mayMatch = ({ id }: Cell): boolean =>
        members.has(id) || reaching.has(id) || !!suspects.get('id')?.has(id);
      return { boundary, mayMatch };
    }
    return undefined;
  }

  /** Whether some load has every row with this id in a slot. */
  #hasAllWith(table: Table, slot: number, id: string): boolean {
    const asksOnlyForIt = (part: Condition): boolean => {
      if (part.kind !== 'test') return false;
      const { hops, field, inner } = part.path;
      if (hops.length > 0 || field.slot !== slot) return false;
      if (!field.many) return part.passes(id);
      const isByItem = inner[0] === '*' || (part.operators.length === 1 && !inner[0]);
      return isByItem && !!wantedValues(part) && part.passes([id]);
    };
    return this.#windowsOn(table).some(
      ({ boundary, selection }) =>
        !boundary && conjunctsOf(selection.condition).every(asksOnlyForIt),
    );
  }

  #windowsOn({ model }: Table): Window[] {
    return [...this.ground.holdings].flatMap(({ window }) =>
      window?.selection.model === model ? window : [],
    );
  }
}
