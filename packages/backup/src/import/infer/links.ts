import type { OnDelete } from '@stagekit/core';
import { endsInId, fold, refWords, singular, stemOf } from '../names.js';
import { type InferOptions, misuse } from '../options.js';
import { isNamedBy } from '../source/read-source.js';
import {
  type Column,
  type ForeignKey,
  isAbsent,
  keyText,
  type Notes,
  quoted,
  type Table,
} from '../source/table.js';
import { meansNothing } from '../spelling/words.js';
import { type Identity, keyAt } from './identity.js';

/** Columns that refer to the rows of a table. */
export interface Link {
  readonly columns: readonly Column[];
  readonly target: Table;
  /** For each row, the target's id, a list of ids, or `null`. */
  readonly ids: readonly (string | string[] | null)[];
  readonly isList?: boolean;
  readonly onDelete?: OnDelete;
}

const ON_DELETE: Readonly<Record<string, OnDelete>> = { CASCADE: 'cascade', 'SET NULL': 'clear' };

/** The tables that a role usually points at, where no table has the role's own name. */
const ROLES: readonly (readonly [role: RegExp, tables: readonly string[]])[] = [
  [
    /\b(rep|representative|agent|manager|supervisor|boss|reports to)$/,
    ['employee', 'staff', 'user'],
  ],
  [
    /\b(author|owner|assignee|creator|reviewer|\w+ed by)$/,
    ['user', 'person', 'member', 'employee'],
  ],
];

/** Finds the refs between tables: those that are declared, asked for, or plain from the names. */
export class Linker {
  readonly #identities: ReadonlyMap<Table, Identity>;
  readonly #byStem: ReadonlyMap<string, Table>;
  readonly #asked = new Map<Column, Table | null>();
  readonly #notes: Notes;
  readonly #idSets = new Map<Table, ReadonlySet<string>>();

  constructor(identities: ReadonlyMap<Table, Identity>, { refs = {} }: InferOptions, notes: Notes) {
    const tables = [...identities.keys()];
    this.#identities = identities;
    this.#byStem = new Map(tables.toReversed().map((table) => [stemOf(table.name), table]));
    this.#notes = notes;
    for (const [name, to] of Object.entries(refs)) {
      const columns = tables.flatMap((t) => t.columns.filter((c) => isNamedBy(name, t, c)));
      const target = to === null ? null : this.#byStem.get(stemOf(to));
      if (columns.length === 0) throw misuse(`There is no column ${quoted(name)} to be a ref.`);
      if (target === undefined) throw misuse(`There is no table ${quoted(to)} to refer to.`);
      for (const column of columns) this.#asked.set(column, target);
    }
  }

  linksOf(table: Table): Link[] {
    const keys = (table.foreignKeys ?? []).filter(
      ({ columns }) => !columns.some((column) => this.#asked.has(column)),
    );
    const taken = new Set(keys.flatMap(({ columns }) => columns));
    const [key, ...rest] = this.#identities.get(table)?.columns ?? [];
    const isOpen = (column: Column): boolean =>
      !taken.has(column) && (column !== key || rest.length > 0 || this.#asked.has(column));
    return [
      ...keys.flatMap((foreignKey) => this.#declared(table, foreignKey) ?? []),
      ...table.columns.filter(isOpen).flatMap((column) => this.#undeclared(table, column) ?? []),
    ];
  }

  #declared(table: Table, key: ForeignKey): Link | undefined {
    const { columns } = key;
    const isCalled = (name: string) => (each: { name: string }) =>
      each.name.toLowerCase() === name.toLowerCase();
    const target = [...this.#identities.keys()].find(isCalled(key.table));
    const to = key.to.flatMap((name) => target?.columns.find(isCalled(name)) ?? []);
    if (!target || to.length !== columns.length) {
      return this.#keep(table, columns, `the key of ${key.table} that it refers to is missing`);
    }
    const targetIds = this.#identities.get(target)?.ids ?? [];
    const byKey = new Map(targetIds.map((id, row) => [keyAt(to, row), id]));
    const ids: (string | null)[] = [];
    for (let row = 0; row < table.rows.length; row++) {
      const isEmpty = columns.every(({ values }) => isAbsent(values[row]));
      const value = keyAt(columns, row);
      const id = isEmpty ? null : value === undefined ? undefined : byKey.get(value);
      if (id === undefined) return this.#keep(table, columns, dangling(table, row, value, target));
      ids.push(id);
    }
    if (key.onDelete === 'SET DEFAULT') {
      this.#notes.add(`${nameOf(table, columns)}: ON DELETE SET DEFAULT became 'restrict'.`);
    }
    return { columns, target, ids, onDelete: ON_DELETE[key.onDelete] ?? 'restrict' };
  }

  #undeclared(table: Table, column: Column): Link | undefined {
    const asked = this.#asked.get(column);
    if (asked === null) return undefined;
    const words = singular(refWords(column.name));
    const named = words
      .map((_, from) => this.#byStem.get(words.slice(from).join('')))
      .find(Boolean);
    const target = asked ?? named ?? this.#byRole(table, words.join(' '));
    const isId = endsInId(column.name) && fold(column.name) !== 'id';
    const advice = `If it is one, say so with { refs: { '${nameOf(table, [column])}': 'Table' } }`;
    if (!target || (!asked && this.#identities.get(target)?.columns.length !== 1)) {
      if (!isId || this.#identities.size === 1) return undefined;
      return this.#keep(table, [column], `no table with ids has its name. ${advice}`);
    }
    if (asked) this.#checkNumbered(nameOf(table, [column]), target);
    const link = this.#follow(table, column, target);
    if (typeof link === 'string') {
      if (asked) throw misuse(`${nameOf(table, [column])} cannot be a ref: ${link}.`);
      return isId ? this.#keep(table, [column], link) : undefined;
    }
    if (asked || (isId && named && table.origin !== 'sqlite')) return link;
    // Without an `id` in its name, `pages` or `totalOrders` may well be a count.
    const isExact = fold(refWords(column.name).join(' ')) === stemOf(target.name) || link.isList;
    const hasValues = link.ids.some((id) => id !== null && id.length > 0);
    if (!isId && (!hasValues || (named && (!isExact || named === table)))) return undefined;
    this.#notes.add(
      `${nameOf(table, [column])}: its name and values suggest a ref to ${target.name}, so it is ` +
        `one. If that is wrong, give { refs: { '${nameOf(table, [column])}': null } }.`,
    );
    return link;
  }

  /** The numbers of a table's rows are not the ids that it was meant to have. */
  #checkNumbered(name: string, target: Table): void {
    const { columns, broken } = this.#identities.get(target) as Identity;
    if (broken) {
      throw misuse(
        `${name} cannot be a ref: the ids of ${target.name} have gaps or repeats. Mend those first.`,
      );
    }
    if (columns.length === 0)
      this.#notes.add(
        `${name}: ${target.name} has no ids, so its values were taken as row numbers.`,
      );
  }

  #byRole(table: Table, role: string): Table | undefined {
    if (/^(parent|previous|next)$/.test(role)) return table;
    const names = ROLES.find(([pattern]) => pattern.test(role))?.[1] ?? [];
    return names.map((name) => this.#byStem.get(name)).find(Boolean);
  }

  /** The link, or else why the column's values are not all ids of the target. */
  #follow(table: Table, column: Column, target: Table): Link | string {
    const known = this.#idSets.get(target) ?? new Set(this.#identities.get(target)?.ids);
    this.#idSets.set(target, known);
    const idOf = (value: unknown): string | undefined =>
      known.has(keyText(value) ?? '') ? keyText(value) : undefined;
    const isList = column.values.some(Array.isArray);
    const ids: Link['ids'][number][] = [];
    for (const [row, value] of column.values.entries()) {
      const isBlank =
        isAbsent(value) || (table.origin === 'cells' && (value === '' || meansNothing(value)));
      const given = isBlank && !idOf(value) ? [] : isList ? [value].flat() : [value];
      const found = given.flatMap((each) => idOf(each) ?? []);
      if (found.length < given.length) {
        const stray = given.find((each) => !idOf(each));
        return dangling(table, row, stray, target);
      }
      ids.push(isList ? found : (found[0] ?? null));
    }
    return { columns: [column], target, ids, isList };
  }

  #keep(table: Table, columns: readonly Column[], reason: string): undefined {
    this.#notes.add(`${nameOf(table, columns)}: it is not a ref, since ${reason}.`);
    return undefined;
  }
}

function nameOf(table: Table, columns: readonly Column[]): string {
  return `${table.name}.${columns.map(({ name }) => name).join('+')}`;
}

function dangling(table: Table, row: number, value: unknown, target: Table): string {
  return `row ${table.rows[row]} holds ${quoted(value)}, which is not in ${target.name}`;
}
