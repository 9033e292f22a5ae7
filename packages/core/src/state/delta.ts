import type { Source } from '../records/merging/rules.js';
import type { Row } from '../records/row.js';
import type { Json } from '../schema/json.js';
import type { Field } from '../schema/model-info.js';
import type { Cell } from './cell.js';
import type { Table } from './table.js';

/** One instance of a stage, present or not. */
export interface Place {
  readonly table: Table;
  readonly id: string;
}

/** What one instance becomes, as a whole row. `undefined` means absent. */
export interface Delta extends Place {
  readonly row: Row | undefined;
  /** What it was, in a change that is ours. One that arrives is relative to what is committed. */
  readonly before?: Row | undefined;
  readonly cell?: Cell | undefined;
  /** Whether this is another instance than the one that had the id before. */
  readonly replaced?: 'surely' | 'perhaps' | undefined;
}

/** A key for maps of instances, or of their fields. */
export function placeKey(table: Table, id: string, field?: Field): string {
  return `${table.model.name}\0${id}\0${field?.name ?? ''}`;
}

/** A conflict in stored form. Without a field it is over the whole instance, and holds rows. */
export interface StoredConflict {
  readonly table: Table;
  readonly id: string;
  readonly field?: Field | undefined;
  readonly base: Json | undefined;
  readonly ours: Json | undefined;
  readonly theirs: Json | undefined;
  /** For a field with a merge rule: whose edits ours are, and whether the rule is set aside. */
  readonly source?: Source;
  readonly isWhole?: boolean;
  /** Set when the values are those of one part of the field. */
  readonly part?: Pick<Field, 'name' | 'type'>;
  /** Set when our removal has taken refs of theirs along, and names one that forbids that. */
  readonly tookRefs?: true;
  readonly restrictedBy?: string;
}
