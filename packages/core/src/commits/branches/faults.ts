import { rowFromStored } from '../../records/build-row.js';
import { idsIn, type Row, valuesOf } from '../../records/row.js';
import {
  causedBy,
  IntegrityError,
  named,
  type StageError,
  ValidationError,
} from '../../schema/errors.js';
import { type Delta, type Place, placeKey } from '../../state/delta.js';
import { checkAcrossFields } from '../../state/instantiate.js';
import type { Table } from '../../state/table.js';
import { verifyUniques } from '../merging/prepare.js';
import type { Sides } from './rebase.js';

/** A rule that a merge would break. */
export interface Fault {
  readonly kind: 'ref' | 'unique' | 'check' | 'value';
  readonly error: StageError;
}

function refusalOf(kind: Fault['kind'], judge: () => unknown): Fault[] {
  try {
    judge();
    return [];
  } catch (error) {
    if (error instanceof ValidationError) return [{ kind, error }];
    throw error;
  }
}

/** Those of these instances that their model's check refuses. */
export function failingChecks(places: readonly Place[]): Fault[] {
  return places.flatMap(({ table, id }) => {
    const cell = table.model.check && table.get(id);
    return cell ? refusalOf('check', () => checkAcrossFields(cell)) : [];
  });
}

/** The refs that a row has gained to instances that are lacking. */
function refsToNothing(
  { table, id, row }: Delta,
  before: Row | undefined,
  isLacking: (table: Table, id: string) => boolean,
  why: string,
): Fault[] {
  const { name: model, refs } = table.model;
  return refs.flatMap((field) => {
    const target = table.targetTable(field);
    const known = new Set(idsIn(before?.[field.slot]));
    return idsIn(row?.[field.slot])
      .filter((other) => !known.has(other) && isLacking(target, other))
      .map((other): Fault => {
        const message = `${named(model, id)} ${field.name} refers to ${named(target.model.name, other)}, which ${why}.`;
        return {
          kind: 'ref',
          error: new IntegrityError(message, causedBy({ model, id }, [field.name])),
        };
      });
  });
}

/** The refs that one side has made to what the other has removed. */
export function brokenRefs({ base, ours, theirs }: Sides): Fault[] {
  const rowAtBase = ({ table, id }: Place): Row | undefined => base.get(placeKey(table, id))?.row;
  const across = (makers: readonly Delta[], removers: readonly Delta[], who: string): Fault[] => {
    const removals = removers.filter((one) => !one.row && rowAtBase(one));
    const removed = new Set(removals.map(({ table, id }) => placeKey(table, id)));
    const isRemoved = (table: Table, id: string): boolean => removed.has(placeKey(table, id));
    return makers.flatMap((one) =>
      refsToNothing(one, rowAtBase(one), isRemoved, `${who} has removed`),
    );
  };
  return across(ours, theirs, 'the main line').concat(across(theirs, ours, 'the branch'));
}

/** All that a commit of these changes would be refused for. Rules may be stricter than when they were made. */
export function faultsIn(deltas: readonly Delta[]): Fault[] {
  const faults = deltas.flatMap((delta) => {
    const { table, id, before, row } = delta;
    if (!row) return [];
    const { model } = table;
    const found = [
      ...refusalOf('value', () => rowFromStored(model, id, valuesOf(model, row))),
      ...refsToNothing(delta, before, (target, other) => target.lacks(other), 'does not exist'),
    ];
    return found.length > 0 ? found : failingChecks([delta]);
  });
  verifyUniques(deltas, (error) => faults.push({ kind: 'unique', error }));
  return faults;
}
