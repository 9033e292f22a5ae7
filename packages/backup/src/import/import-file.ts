import { FormatError, type Stage, ValidationError } from '@stagekit/core';
import { pathOf } from '../files/turns.js';
import { checkStage } from '../options.js';
import { Faults } from './import-error.js';
import { changesOf } from './merge/changes.js';
import { Directory } from './merge/directory.js';
import { readJunction } from './merge/junction-import.js';
import {
  type Junction,
  type Match,
  matchColumns,
  matchJunction,
  modelNamed,
  type Target,
  targetsOf,
} from './merge/match.js';
import { ALL_ADDED, TableImport } from './merge/table-import.js';
import { checkOptions, type ImportOptions, misuse } from './options.js';
import { readSource } from './source/read-source.js';
import { type Notes, quoted, type Table } from './source/table.js';
import { Spelling } from './spelling/spelling.js';

/** What an import did, counted in instances. */
export interface ImportResult {
  readonly added: number;
  readonly updated: number;
  /** Those that the file gives just as they already were. */
  readonly unchanged: number;
  /** What was assumed or left out. */
  readonly notes: readonly string[];
}

const listed = (items: readonly { name: string }[]): string =>
  items.map(({ name }) => name).join(', ');

/** The model that each table goes into, and the tables that fill lists. */
function assign(
  tables: readonly Table[],
  models: readonly Target[],
  wanted: string | undefined,
  notes: Notes,
): { pairs: [Table, Target][]; junctions: Junction[] } {
  // Scratch figures, or a cover with some lines of text, do not stop the rest of a workbook.
  const isOdd = ({ origin, headerDoubt, columns, rows }: Table): boolean =>
    origin === 'cells' && (headerDoubt !== undefined || columns.length < 2 || rows.length === 0);
  const isWanted = (table: Table): boolean =>
    !isOdd(table) || modelNamed(models, table.name) !== undefined;
  const odd = new Set(tables.some(isWanted) ? tables.filter((table) => !isWanted(table)) : []);
  const kept = tables.filter((table) => !odd.has(table));
  for (const { place } of wanted === undefined ? odd : []) {
    notes.add(`${place}: it was left out, since no model has its name.`);
  }
  if (wanted !== undefined) {
    const model = modelNamed(models, wanted);
    if (!model) throw misuse(`There is no model ${quoted(wanted)}. Choose from ${listed(models)}.`);
    const table =
      tables.find((t) => modelNamed(models, t.name) === model) ??
      tables.find((t) => modelNamed([model], t.name)) ??
      (kept.length === 1 ? kept[0] : undefined);
    if (table) return { pairs: [[table, model]], junctions: [] };
    throw new FormatError(
      `The file has several tables: ${listed(tables)}. Say which is for ${model.name}, as in ` +
        `{ sheet: '${tables[0]?.name}' }.`,
    );
  }
  const pairs: [Table, Target][] = [];
  const junctions: Junction[] = [];
  for (const table of kept) {
    const only = kept.length === 1 && models.length === 1 ? models[0] : undefined;
    const model = modelNamed(models, table.name);
    const junction = model ? undefined : matchJunction(table, models);
    const target = model ?? only;
    if (junction) junctions.push(junction);
    else if (target && pairs.every(([, taken]) => taken !== target)) pairs.push([table, target]);
    else {
      const sheet =
        tables.length > 1 ? ` Import it by itself with { sheet: '${table.name}' }.` : '';
      throw new FormatError(
        `${table.place} has no model of its own among ${listed(models)}.${sheet} ` +
          `Say which it is for, as in { model: '${models[0]?.name}' }.`,
      );
    }
  }
  return { pairs, junctions };
}

/**
 * Adds or updates instances from a CSV, xlsx, JSON or SQLite file, as uncommitted changes. If any
 * row is bad, it throws an `ImportError` that lists them all, and the stage is unchanged.
 */
export async function importFile(
  stage: Stage,
  path: string | URL,
  options: ImportOptions = {},
): Promise<ImportResult> {
  checkStage('importFile', stage);
  checkOptions('importFile', options, ['model', 'key']);
  const notes = new Set<string>();
  const tables = await readSource(pathOf(path), options, notes);
  const models = targetsOf(stage.models);
  const { pairs, junctions } = assign(tables, [...models.values()], options.model, notes);

  const directories = new Map<string, Directory>();
  const directoryOf = (name: string): Directory => {
    const directory = directories.get(name) ?? new Directory(stage, models.get(name) as Target);
    directories.set(name, directory);
    return directory;
  };
  const faults = new Faults();
  const matches = pairs.map(([table, model]) =>
    matchColumns(table, directoryOf(model.name), options, faults, notes),
  );
  // A misnamed column would be reported again as a missing value in every row.
  faults.throwAny();
  for (const { table, model, id, key } of matches) {
    if (!id && !key && stage.count(model.class) > 0) notes.add(`${table.name}: ${ALL_ADDED}.`);
  }
  const byMatch = new Map(
    matches.map((match) => [match, new TableImport(match, directoryOf(match.model.name), faults)]),
  );
  const imports = [...byMatch.values()];
  // A key with a ref is looked up after the tables that may name its target.
  const waits = ({ key }: Match): number => Number(key?.some(({ target }) => target) ?? false);
  for (const match of matches.toSorted((a, b) => waits(a) - waits(b))) {
    byMatch.get(match)?.readValues(new Spelling(match.table, options, notes), directoryOf);
  }
  for (const rows of imports) rows.readRefs(directoryOf);
  for (const junction of junctions) {
    readJunction(junction, directoryOf, faults);
    const { table, model, field, from, to } = junction;
    if (field.target !== model.name) continue;
    notes.add(
      `${table.name}: each ${to.name} went into the ${field.name} of its ${from.name}. If that is backwards, swap the columns.`,
    );
  }
  for (const rows of imports) {
    rows.validate();
    rows.checkUnique();
  }
  faults.throwAny();

  const changes = changesOf(directories.values());
  try {
    stage.apply(changes);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    stage.batch(() => {
      stage.apply(changes);
      for (const rows of imports) rows.explain(error, stage);
      faults.throwAny();
      throw error;
    });
  }
  const given = [...directories.values()].flatMap(({ entries }) => [...entries.values()]);
  const mentioned = new Set([
    ...imports.flatMap(({ entries }) => entries),
    ...given.filter((entry) => entry.given.size > 0),
  ]);
  const [added, updated] = [changes.added.length, changes.updated.length];
  return { added, updated, unchanged: mentioned.size - added - updated, notes: [...notes] };
}
