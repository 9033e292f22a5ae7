import {
  backRepoKit as kit,
  type ModelDescription,
  SchemaError,
  type TypeDescription,
} from '@stagekit/core';
import type { ColumnType, SqlDialect } from './dialect.js';

/** The start of every table, column and index name that Stagekit keeps for itself. */
export const PREFIX = '_stagekit';

/** The column of a model's table that holds insertion order. */
export const ORDER_COLUMN = `${PREFIX}_order`;

/** A column of a table that Stagekit made. */
export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable?: boolean;
  /** The table whose `id` it refers to. */
  readonly references?: string;
  readonly index?: 'plain' | 'unique';
}

/** An index of several columns. One that is not unique ends in insertion order. */
export interface CompoundIndex {
  readonly parts: readonly IndexPart[];
  readonly isUnique: boolean;
}

/** A column of an index, and the type of what it holds. */
export interface IndexPart {
  readonly column: Column;
  readonly type: TypeDescription;
}

/** A table that Stagekit made. Its first `keyLength` columns are its primary key. */
export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly keyLength: number;
  readonly compounds?: readonly CompoundIndex[];
}

/** Where a field is kept, and its place in a `Row`. */
export interface Placed<Where> {
  readonly field: string;
  readonly at: number;
  readonly place: Where;
}

/** The tables of one model. */
export interface ModelLayout {
  readonly model: ModelDescription;
  /** Its columns are `id`, those of `values` and `folded`, and then `order` and `revision`. */
  readonly table: Table;
  readonly id: Column;
  readonly order: Column;
  /** The last revision that touched the row, which starts the chain of its history. */
  readonly revision: Column;
  readonly values: readonly Placed<Column>[];
  /** For each field with `ignoreCase`, a column of its values in one case, which has the unique index. */
  readonly folded: readonly Placed<Column>[];
  readonly links: readonly Placed<Table>[];
}

/** A required column that holds a plain field type. */
export function plainColumn(
  dialect: SqlDialect,
  name: string,
  kind: TypeDescription['kind'],
): Column {
  return { name, type: dialect.columnType({ kind }) };
}

/** Lays out the tables of a schema, and refuses names that the database cannot tell apart. */
export function layOut(schema: readonly ModelDescription[], dialect: SqlDialect): ModelLayout[] {
  const claimTable = nameClaimer(dialect, dialect.reservedNames);
  return schema.map((model) => {
    const name = claimTable(model.name, `The model ${model.name}`);
    const claimColumn = nameClaimer(dialect);
    const id = plainColumn(dialect, claimColumn('id', `The id of ${model.name}`), 'string');
    const values: Placed<Column>[] = [];
    const folded: Placed<Column>[] = [];
    const links: Placed<Table>[] = [];
    const parts = new Map<string, IndexPart>();
    model.fields.forEach((type, index) => {
      const placed = { field: type.name, at: index + 2 };
      const owner = `The field ${model.name}.${type.name}`;
      const references = type.target && fitName(type.target, dialect);
      if (type.kind === 'refs') {
        const columns: Column[] = [
          { ...id, name: 'source', references: name },
          plainColumn(dialect, 'position', 'int'),
          { ...plainColumn(dialect, 'target', 'ref'), references, index: 'plain' },
        ];
        const link = claimTable(`${model.name}_${type.name}`, owner);
        links.push({ ...placed, place: { name: link, columns, keyLength: 2 } });
        return;
      }
      const isInRule = type.unique || model.unique?.some((names) => names.includes(type.name));
      const column: Column = {
        name: claimColumn(type.name + (dialect.systemColumns?.test(type.name) ? '_' : ''), owner),
        type: dialect.columnType(type),
        // Unique values are set to null for a moment, so that two rows can swap theirs.
        nullable: Boolean(type.optional || isInRule || type.kind === 'json'),
        references,
        index: type.unique ? 'unique' : type.index || references ? 'plain' : undefined,
      };
      values.push({ ...placed, place: column });
      parts.set(type.name, { column, type });
      if (type.ignoreCase) folded.push({ ...placed, place: foldedColumn(type.name, dialect) });
    });
    const order = plainColumn(dialect, ORDER_COLUMN, 'number');
    const revision = plainColumn(dialect, `${PREFIX}_revision`, 'int');
    const columns = [id, ...[...values, ...folded].map(({ place }) => place), order, revision];
    const compound = (names: readonly string[], isUnique: boolean): CompoundIndex => ({
      parts: names.map((field) => parts.get(field) as IndexPart),
      isUnique,
    });
    const compounds = [
      ...(model.unique ?? []).map((names) => compound(names, true)),
      ...(model.indexes ?? []).map((names) => compound(names, false)),
    ];
    const table = { name, columns, keyLength: 1, compounds };
    return { model, table, id, order, revision, values, folded, links };
  });
}

/** Stagekit folds case itself, so that no collation or locale has a say. */
function foldedColumn(field: string, dialect: SqlDialect): Column {
  return {
    name: fitName(`${PREFIX}_folded_${field}`, dialect),
    type: {
      ...dialect.columnType({ kind: 'string' }),
      write: (stored) => kit.foldCase(stored as string),
    },
    nullable: true,
    index: 'unique',
  };
}

/** A model's own table, then its link tables. */
export function tablesOf({ table, links }: ModelLayout): Table[] {
  return [table, ...links.map(({ place }) => place)];
}

function nameClaimer(dialect: SqlDialect, reserved?: RegExp): (name: string, by: string) => string {
  const owners = new Map<string, string>();
  return (wanted, owner) => {
    const name = fitName(wanted, dialect);
    const key = dialect.foldName(name);
    const rival = owners.get(key);
    if (rival || key.startsWith(PREFIX) || reserved?.test(name)) {
      const reason = rival ? `clashes with that of t${rival.slice(1)}` : 'is reserved';
      throw new SchemaError(`${owner} needs the SQL name "${name}", which ${reason}. Rename it.`);
    }
    owners.set(key, owner);
    return name;
  };
}

/** The name itself if it is short enough, and otherwise its start and a hash of all of it. */
export function fitName(name: string, { maxNameBytes }: SqlDialect): string {
  const characters = [...name.replace(/\p{Surrogate}/gu, '\uFFFD')];
  const bytes = characters.flatMap(utf8);
  if (bytes.length <= maxNameBytes) return name;
  let hash = 0x811c9dc5;
  for (const byte of bytes) hash = Math.imul(hash ^ byte, 0x01000193);
  const suffix = `_${(hash >>> 0).toString(16).padStart(8, '0')}`;
  let start = '';
  let room = maxNameBytes - suffix.length;
  for (const character of characters) {
    room -= utf8(character).length;
    if (room < 0) break;
    start += character;
  }
  // Stored names have no byte order mark at their start.
  return start.replace(/^\uFEFF/, '') + suffix;
}

/** The bytes of one character. Some hosts, such as Jest's jsdom, have no `TextEncoder`. */
function utf8(character: string): number[] {
  const code = character.charCodeAt(0);
  if (code < 0x80) return [code];
  const [, ...digits] = encodeURIComponent(character).split('%');
  return digits.map((pair) => Number.parseInt(pair, 16));
}
