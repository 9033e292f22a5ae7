import { type ModelDescription, SchemaError } from '@stagekit/core';
import type { ModelLayout } from './layout.js';
import { RowReader } from './row-reader.js';
import { RowWriter } from './row-writer.js';
import type { Statements } from './statements.js';

/** The way to one model's rows. */
export interface ModelAccess {
  readonly model: ModelDescription;
  readonly layout: ModelLayout;
  readonly reader: RowReader;
  readonly writer: RowWriter;
}

/** A reader and a writer for the tables of each model. */
export class ModelTables {
  readonly #byName = new Map<string, ModelAccess>();

  constructor(layouts: readonly ModelLayout[], statements: Statements) {
    for (const layout of layouts) {
      const reader = new RowReader(layout, statements);
      const writer = new RowWriter(layout, statements);
      this.#byName.set(layout.model.name, { model: layout.model, layout, reader, writer });
    }
  }

  all(): Iterable<ModelAccess> {
    return this.#byName.values();
  }

  of(name: string): ModelAccess {
    const access = this.#byName.get(name);
    if (access) return access;
    throw new SchemaError(`The database has no model ${name}. Open it with that model first.`);
  }
}
