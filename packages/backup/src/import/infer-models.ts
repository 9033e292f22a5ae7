import { type Instance, backRepoKit as kit, type ModelClass } from '@stagekit/core';
import { pathOf } from '../files/turns.js';
import { Faults, issuesOf } from './import-error.js';
import { draftModels } from './infer/draft-models.js';
import { makeModels } from './infer/make-models.js';
import { writeModels } from './infer/write-models.js';
import { checkOptions, type InferOptions } from './options.js';
import { readSource } from './source/read-source.js';

/** Models for a file, and its data. */
export interface Inference {
  /** The text of a `models.ts`. */
  readonly source: string;
  /** The same models, ready for `Stage.open`. */
  readonly models: Readonly<Record<string, ModelClass>>;
  /** The file's rows, ready for `stage.replace`. */
  readonly instances: readonly Instance[];
  /** What was assumed, and what could not be carried over. */
  readonly notes: readonly string[];
}

/** Works out models from a SQLite database or a JSON, CSV or xlsx file, which is only read. */
export async function inferModels(
  path: string | URL,
  options: InferOptions = {},
): Promise<Inference> {
  checkOptions('inferModels', options, ['refs', 'importFrom']);
  const notes = new Set<string>();
  const drafts = draftModels(await readSource(pathOf(path), options, notes), options, notes);
  const classes = makeModels(drafts);

  const faults = new Faults();
  const instances: Instance[] = [];
  for (const [{ ids, fields, table }, model] of classes) {
    const stored = [...fields].filter(([, { type }]) => type.kind !== 'inverse');
    const advance = kit.meter(`rows of ${table.name} checked`, ids.length);
    ids.forEach((id, row) => {
      advance();
      const values: Record<string, unknown> = { id };
      for (const [name, field] of stored) values[name] = field.values[row];
      try {
        instances.push(model.from(values));
      } catch (error) {
        for (const { path, message } of issuesOf(error)) faults.add(table, row, path, message);
      }
    });
  }
  faults.throwAny();
  return {
    source: writeModels(drafts, options.importFrom ?? 'stagekit'),
    models: Object.fromEntries([...classes].map(([{ className }, model]) => [className, model])),
    instances,
    notes: [...notes],
  };
}
