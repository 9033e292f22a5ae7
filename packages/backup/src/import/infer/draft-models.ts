import { backRepoKit as kit } from '@stagekit/core';
import {
  endsInId,
  fold,
  namesOwnId,
  plural,
  refWords,
  singular,
  stemOf,
  wordsOf,
} from '../names.js';
import type { InferOptions } from '../options.js';
import { type Column, isAbsent, type Notes, type Table } from '../source/table.js';
import { Spelling } from '../spelling/spelling.js';
import { cellType, jsonType } from './cell-type.js';
import { declaredType } from './declared-type.js';
import type { ModelDraft, TypeDraft, Typed } from './draft.js';
import { className, fieldName, modelName, Namer } from './identifiers.js';
import { type Identity, identityOf } from './identity.js';
import { addIndexes, lostIndex } from './indexes.js';
import { type Link, Linker } from './links.js';

/** A table on its way to being a model. */
interface Part {
  readonly identity: Identity;
  readonly links: readonly Link[];
  readonly draft: ModelDraft;
  readonly namer: Namer;
}

type Parts = ReadonlyMap<Table, Part>;

function columnType(table: Table, column: Column, spelling: Spelling): Typed {
  if (column.declared) return declaredType(column, column.declared, spelling);
  const { type, values } =
    table.origin === 'cells' ? cellType(table, column, spelling) : jsonType(column, spelling);
  return { type: { ...type, optional: values.length === 0 || values.some(isAbsent) }, values };
}

function linkType(
  { columns, ids, isList, onDelete }: Link,
  target: ModelDraft,
  isKey: boolean,
): Typed {
  if (isList) return { type: { kind: 'refs', target }, values: ids };
  const mayBeNull = !isKey && columns.some(({ declared }) => declared && !declared.notNull);
  const optional = mayBeNull || ids.includes(null);
  const isUsual =
    onDelete === undefined || onDelete === 'clear' || (onDelete === 'restrict' && !optional);
  return {
    type: { kind: 'ref', target, optional, options: isUsual ? {} : { onDelete } },
    values: ids,
  };
}

function addFields(
  { identity, links, draft, namer }: Part,
  parts: Parts,
  spelling: Spelling,
  notes: Notes,
): void {
  const { table } = draft;
  const key = identity.columns.length === 1 ? identity.columns[0] : undefined;
  const folds = new Map<string, number>();
  for (const { name } of table.columns) folds.set(fold(name), (folds.get(fold(name)) ?? 0) + 1);
  const origins = new Map<string, readonly Column[]>();
  const add = (name: string, typed: Typed, columns: readonly Column[]): void => {
    origins.set(name, columns);
    const column = columns.length === 1 ? columns[0] : undefined;
    const source = column?.name ?? name;
    const isEvident = [source, refWords(source).join(' ')].map(fold).includes(fold(name));
    const hasRival = (folds.get(fold(source)) ?? 0) > 1;
    const label = isEvident && !hasRival && !/[%#\p{Sc}]/u.test(source) ? undefined : source;
    draft.fields.set(name, { ...typed, type: { ...typed.type, label } });
  };

  const advance = kit.meter(`columns of ${table.name} examined`, table.columns.length);
  for (const column of table.columns) {
    advance();
    const isKey = identity.columns.includes(column);
    const own = links.filter(({ columns }) => columns.includes(column));
    for (const link of own.filter(({ columns }) => columns.at(-1) === column)) {
      const target = (parts.get(link.target) as Part).draft;
      const isSingle = link.columns.length === 1;
      const isNamed = isSingle && fold(column.name) !== 'id';
      const words = isNamed ? refWords(column.name) : wordsOf(target.name);
      const isShadowed = table.columns.some((c) => c !== column && fold(c.name) === words.join(''));
      const name = namer.claim(fieldName(isShadowed ? [...words, 'ref'] : words));
      add(name, linkType(link, target, isKey), link.columns);
    }
    // A natural key, such as a country's code, is data too, and stays a field.
    const isOnlyId = column === key && (endsInId(key.name) || namesOwnId(key.name, table.name));
    if (own.length > 0 || isOnlyId) {
      const { checks = [], fallback } = column.declared ?? {};
      for (const { sql } of checks)
        spelling.note(column, `its CHECK (${sql}) was not carried over`);
      if (fallback && own.length > 0 && !/^null$/i.test(fallback)) {
        spelling.note(column, `its default, ${fallback}, was not carried over`);
      }
      continue;
    }
    const { type, values } = columnType(table, column, spelling);
    const optional = type.optional && !isKey;
    add(namer.claim(fieldName(wordsOf(column.name))), { type: { ...type, optional }, values }, [
      column,
    ]);
  }
  addIndexes(draft, origins, key, notes);
}

/** The two ends of a table that holds nothing but pairs, with the one that owns the list first. */
function junctionEnds(table: Table, links: readonly Link[]): [Link, Link] | undefined {
  const [first, second] = links.toSorted(
    (a, b) =>
      table.columns.indexOf(a.columns[0] as Column) - table.columns.indexOf(b.columns[0] as Column),
  );
  const isPure =
    links.length === 2 &&
    table.columns.every((column) => links.some(({ columns }) => columns.includes(column))) &&
    links.every(({ ids, isList, target }) => !isList && target !== table && !ids.includes(null));
  if (!isPure || !first || !second) return undefined;
  const leads = ({ target }: Link): boolean => fold(table.name).startsWith(stemOf(target.name));
  return leads(second) && !leads(first) ? [second, first] : [first, second];
}

function addList(junction: Table, [from, to]: [Link, Link], parts: Parts): void {
  const { draft, namer } = parts.get(from.target) as Part;
  const target = (parts.get(to.target) as Part).draft;
  const lists = new Map(draft.ids.map((id): [unknown, unknown[]] => [id, []]));
  for (const [row, id] of from.ids.entries()) lists.get(id)?.push(to.ids[row]);
  const column =
    to.columns.length === 1 ? refWords(to.columns[0]?.name ?? '') : wordsOf(target.name);
  // `likes(user_id, post_id)` says more than `posts`, but `user_posts` does not.
  const ends = [draft.name, target.name, column.join(' ')].flatMap(wordsOf);
  const extra = wordsOf(junction.name).filter((word) => !ends.includes(singular([word]).join('')));
  const isTelling =
    extra.length > 0 && !/^(to|has|x|and|map|mapping|links?|xref|join)$/.test(extra.join(''));
  const isRunTogether = fold(junction.name).includes(stemOf(target.name));
  const words = isTelling && !isRunTogether ? extra : plural(column);
  const name = namer.claim(fieldName(words), fieldName(wordsOf(junction.name)));
  const isEvident = [name, `${draft.name} ${name}`].map(stemOf).includes(stemOf(junction.name));
  const type: TypeDraft = { kind: 'refs', target, label: isEvident ? undefined : junction.name };
  draft.fields.set(name, { type, values: [...lists.values()] });
}

function addInverses(parts: readonly Part[]): void {
  const namers = new Map(parts.map(({ draft, namer }) => [draft, namer]));
  for (const { draft } of parts) {
    for (const [of, { type }] of [...draft.fields]) {
      if (!type.target || type.kind === 'inverse') continue;
      const many = plural(wordsOf(draft.name));
      const qualified = fieldName([...many, 'by', ...singular(wordsOf(of))]);
      const rivals = [...draft.fields.values()].filter(
        (field) => field.type.target === type.target && field.type.kind !== 'inverse',
      );
      const isOnly = rivals.length === 1 && type.target !== draft;
      const special = type.target === draft ? SELF_INVERSES.get(of) : undefined;
      const wanted = special ?? (isOnly ? fieldName(many) : qualified);
      const name = namers.get(type.target)?.claim(wanted, qualified) as string;
      type.target.fields.set(name, { type: { kind: 'inverse', target: draft, of }, values: [] });
    }
  }
}

const SELF_INVERSES = new Map([
  ['parent', 'children'],
  ['manager', 'reports'],
  ['reportsTo', 'reports'],
]);

/** The models that hold these tables, with their data. */
export function draftModels(
  tables: readonly Table[],
  options: InferOptions,
  notes: Notes,
): ModelDraft[] {
  const identities = new Map(tables.map((table) => [table, identityOf(table, notes)]));
  const linker = new Linker(identities, options, notes);
  const links = new Map(tables.map((table) => [table, linker.linksOf(table)]));
  const targets = new Set([...links.values()].flat().map(({ target }) => target));

  const junctions = new Map<Table, [Link, Link]>();
  const parts = new Map<Table, Part>();
  const stems = new Map<string, number>();
  for (const stem of tables.map(({ name }) => stemOf(name)))
    stems.set(stem, (stems.get(stem) ?? 0) + 1);
  const [names, classes] = [new Namer(), new Namer()];
  for (const [table, identity] of identities) {
    const own = links.get(table) ?? [];
    const ends = !targets.has(table) && identity.columns.length !== 1 && junctionEnds(table, own);
    if (ends) {
      junctions.set(table, ends);
      for (const index of table.indexes ?? []) {
        if (index.columns.length > 1 && !index.isPrimary) notes.add(lostIndex(table, index));
      }
      continue;
    }
    const name = names.claim(modelName(table.name));
    const { ids } = identity;
    const stem = stemOf(table.name);
    const isEvident = stemOf(name) === stem && stems.get(stem) === 1;
    const draft = {
      name,
      tableName: isEvident ? undefined : table.name,
      className: classes.claim(className(name)),
      table,
      ids,
      fields: new Map(),
      unique: [],
      indexes: [],
    };
    parts.set(table, { identity, links: own, draft, namer: new Namer() });
  }

  for (const [table, part] of parts)
    addFields(part, parts, new Spelling(table, options, notes), notes);
  for (const [table, ends] of junctions) addList(table, ends, parts);
  addInverses([...parts.values()]);
  return [...parts.values()].map(({ draft }) => draft);
}
