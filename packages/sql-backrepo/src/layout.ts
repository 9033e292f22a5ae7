import { type ModelDescription, SchemaError, type TypeDescription } from '@stagekit/core';
import type { ColumnType, SqlDialect } from './dialect.js';

/** The start of every table, column and index name that Stagekit keeps for itself. */
export const PREFIX = '_stagekit';

/** A column of a table that Stagekit made. */
export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly nullable?: boolean;
  /** The table whose `id` it refers to. */
  readonly references?: string;
  readonly index?: 'plain' | 'unique';
}

/** A table that Stagekit made. Its first `keyLength` columns are its primary key. */
export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly keyLength: number;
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
  /** Its columns are `id`, those of `values`, and then `order` and `revision`. */
  readonly table: Table;
  readonly id: Column;
  readonly order: Column;
  /** The last revision that touched the row, which starts the chain of its history. */
  readonly revision: Column;
  readonly values: readonly Placed<Column>[];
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
    const links: Placed<Table>[] = [];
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
      const column: Column = {
        name: claimColumn(type.name + (dialect.systemColumns?.test(type.name) ? '_' : ''), owner),
        type: dialect.columnType(type),
        // Unique values are set to null for a moment, so that two rows can swap theirs.
        nullable: Boolean(type.optional || type.unique || type.kind === 'json'),
        references,
        index: type.unique ? 'unique' : type.index || references ? 'plain' : undefined,
      };
      values.push({ ...placed, place: column });
    });
    const order = plainColumn(dialect, `${PREFIX}_order`, 'number');
    const revision = plainColumn(dialect, `${PREFIX}_revision`, 'int');
    const columns = [id, ...values.map(({ place }) => place), order, revision];
    return { model, table: { name, columns, keyLength: 1 }, id, order, revision, values, links };
  });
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
