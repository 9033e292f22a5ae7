import { basename, extname } from 'node:path';
import { FormatError } from '@stagekit/core';
import { checkShape, isRecord, type Notes, quoted, type Table } from './table.js';

type Item = Record<string, unknown>;

function tableOf(name: string, place: string, items: readonly unknown[]): Table {
  const keys = new Set<string>();
  items.forEach((item, at) => {
    if (!isRecord(item)) {
      throw new FormatError(
        `${place}, row ${at + 1}: expected an object of fields, got ${quoted(item)}. ` +
          'Each item of the list must be an object.',
      );
    }
    for (const key of Object.keys(item)) keys.add(key);
  });
  checkShape(place, keys.size, items.length);
  const columns = [...keys].map((key) => ({
    name: key,
    values: (items as Item[]).map((item) => (Object.hasOwn(item, key) ? item[key] : undefined)),
  }));
  return { name, place, origin: 'json', columns, rows: items.map((_, at) => at + 1) };
}

const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && (value.length === 0 || value.some(isRecord));

/** `{ "fr": { … }, "de": { … } }`, whose members share a field and so are of one kind. */
function keyedItems(document: Item): Item[] | undefined {
  const members = Object.values(document);
  if (members.length < 2 || !members.every(isRecord)) return undefined;
  const shared = (key: string): boolean => members.every((member) => Object.hasOwn(member, key));
  if (!Object.keys(members[0] as Item).some(shared)) return undefined;
  const name = ['id', 'key', 'sourceKey'].find((key) => !members.some((member) => key in member));
  return Object.keys(document).map((key, at) => ({ [name ?? '#']: key, ...members[at] }));
}

/** The lists of objects in a JSON document. A document without any is one row. */
export function jsonTables(document: unknown, path: string, notes: Notes): Table[] {
  const name = basename(path, extname(path));
  if (Array.isArray(document)) return [tableOf(name, path, document)];
  if (!isRecord(document)) {
    throw new FormatError(`${path} holds only ${quoted(document)}. It needs a list of objects.`);
  }
  const entries = Object.entries(document);
  const lists = entries.filter((entry): entry is [string, unknown[]] => isList(entry[1]));
  if (lists.length === entries.length || lists.some(([, items]) => items.length > 0)) {
    for (const [key, value] of entries) {
      if (isList(value)) continue;
      notes.add(`${path}: ${quoted(key)} is not a list of objects, and was left out.`);
    }
    return lists.map(([key, items]) => tableOf(key, `${path}, list ${quoted(key)}`, items));
  }
  const only = entries.length === 1 ? entries[0]?.[1] : undefined;
  const isWrapper = isRecord(only) && Object.values(only).some(isList);
  if (isWrapper) return jsonTables(only, path, notes);
  return [tableOf(name, path, keyedItems(document) ?? [document])];
}
