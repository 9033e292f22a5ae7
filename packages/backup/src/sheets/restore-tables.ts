import { randomUUID } from 'node:crypto';
import { FormatError, type Instance } from '@stagekit/core';
import type { Models } from '../format.js';
import type { RestoreOptions } from '../options.js';
import { InstanceMaker } from '../stored/instance-maker.js';
import { type KnownModel, modelsByName, unknownModel } from '../stored/known-model.js';
import type { RawRow, TableSource } from '../tables/raw-table.js';
import { Header } from './header.js';
import { Labels } from './labels.js';
import { type Listed, MANIFEST, readManifest } from './manifest.js';
import type { Medium } from './quoting.js';
import { isBlank } from './read-cell.js';
import { type Place, type ReadRow, rowReader } from './row-reader.js';

/** The tables of a workbook or a folder. */
export interface Tables {
  readonly medium: Medium;
  readonly manifest: TableSource;
  /** Opens the table with this name, if there is one. */
  open(name: string): Promise<TableSource | undefined>;
}

/** Gathers the instances of all tables, and puts them in insertion order. */
class Gathering {
  readonly #maker = new InstanceMaker<Place>(({ header, line }, field) =>
    header.show(line, header.indexOf(field ?? '')),
  );
  readonly #made: { readonly number: number; readonly instance: Instance }[] = [];
  readonly #labels = new Labels();
  readonly #labelled: ReadRow[] = [];
  readonly #targets: ReadonlySet<string | undefined>;

  /** `targets` are the models that a label may name. */
  constructor(targets: ReadonlySet<string | undefined>) {
    this.#targets = targets;
  }

  add(given: ReadRow): void {
    const waits = Labels.areNeededBy(given);
    // A row that waits for a label may itself be named by one, and so needs its id now.
    const row = waits ? { ...given, id: given.id ?? randomUUID() } : given;
    const id = waits ? (row.id as string) : this.#make(row).id;
    const { name, label = '' } = row.model;
    const text = this.#targets.has(name) && row.values[label];
    if (typeof text === 'string') this.#labels.add(name, text, id);
    if (row.labels.length > 0) this.#labelled.push(row);
  }

  finish(): Instance[] {
    for (const row of this.#labelled) {
      const waits = Labels.areNeededBy(row);
      this.#labels.apply(row);
      if (waits) this.#make(row);
    }
    this.#maker.close();
    return this.#made.sort((a, b) => a.number - b.number).map(({ instance }) => instance);
  }

  #make(row: ReadRow): Instance {
    const instance = this.#maker.make(row);
    this.#made.push({ number: row.number, instance });
    return instance;
  }
}

interface Reading {
  readonly model: KnownModel;
  readonly medium: Medium;
  readonly last: Listed['last'];
  readonly options: RestoreOptions;
}

async function readRows(
  source: TableSource,
  { model, medium, last = 0, options }: Reading,
  take: (row: ReadRow) => void,
): Promise<void> {
  let found: { header: Header; read: (row: RawRow) => ReadRow } | undefined;
  let highest = 0;
  await source.eachRow((raw) => {
    if (!found) {
      if (Header.isTitle(model, raw)) return;
      const header = new Header(source.place, model, raw);
      found = { header, read: rowReader(header, options) };
      return;
    }
    if (raw.cells.every(isBlank)) return;
    const { header, read } = found;
    if (medium === 'text' && raw.cells.length < header.width) {
      throw new FormatError(
        `${header.show(raw.line, raw.cells.length)}: the row ends before this column. ` +
          'Add the missing cells, or use another copy if this one is cut short.',
      );
    }
    const row = read(raw);
    highest = Math.max(highest, row.number);
    take(row);
  });
  if (!found) throw new FormatError(`${source.place} has no header row. Use another copy.`);
  if (highest >= last) return;
  throw new FormatError(
    `${source.place} lacks its last row, no. ${last}, so it may be cut short. If that row was ` +
      `removed on purpose, empty this table's "last" cell in ${MANIFEST}.csv.`,
  );
}

/** The instances in the tables of a backup. */
export async function restoreTables(
  { medium, manifest, open }: Tables,
  models: Models,
  options: RestoreOptions,
): Promise<Instance[]> {
  const known = modelsByName(models);
  const targets = [...known.values()].flatMap(({ relations }) => relations.map((r) => r.target));
  const gathering = new Gathering(new Set(medium === 'typed' ? targets : []));
  for (const { table, model: name, last } of await readManifest(manifest)) {
    const source = await open(table);
    if (!source) {
      throw new FormatError(
        `${manifest.place} lists the table ${JSON.stringify(table)}, which is missing. ` +
          'Put it back under that name.',
      );
    }
    const model = known.get(name);
    if (model) {
      await readRows(source, { model, medium, last, options }, (row) => gathering.add(row));
      continue;
    }
    // A model that has since been dropped loses nothing if its table has only a header.
    let rows = 0;
    await source.eachRow(() => {
      if (++rows > 1) throw new FormatError(`${source.place}: ${unknownModel(name, models)}.`);
    });
  }
  return gathering.finish();
}
