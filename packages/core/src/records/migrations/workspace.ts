import { named, SchemaError } from '../../schema/errors.js';
import type { ModelDescription } from '../../schema/fields/description.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { type Json, thawed } from '../../schema/json.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { OpenContext } from '../back-repo.js';
import { type Row, recordOfRow } from '../row.js';
import { findByAnyName, matchNames } from './matching.js';
import type { MigrationData, OldInstance } from './migration.js';
import { fieldRenamer, type Typed } from './reshaping.js';

/** An instance being migrated, and its place in the order. */
export interface Item {
  readonly instance: OldInstance;
  readonly order: number;
  /** Its values before any migration ran, unless one added it. */
  readonly stored?: Readonly<Record<string, unknown>>;
}

/** Today's type of each stored field of a model, by name. */
export function typedFields(model: ModelDescription, { fields }: ModelClass): Map<string, Typed> {
  return new Map(
    model.fields.map((type) => [type.name, { type, field: fields[type.name] as AnyField }]),
  );
}

/** A private copy of all data under today's names, for migrations to edit. */
export class Workspace implements MigrationData {
  readonly #schema: readonly ModelDescription[];
  readonly #tables = new Map<string, Map<string, Item>>();
  readonly #prototypes = new Map<string, object>();
  #lastOrder = 0;

  constructor(
    stored: readonly ModelDescription[],
    rows: ReadonlyMap<string, readonly Row[]>,
    { schema }: OpenContext,
  ) {
    this.#schema = schema;
    for (const model of schema) {
      this.#tables.set(model.name, new Map());
      this.#prototypes.set(model.name, withOldNames(model));
    }
    const heirs = new Map([...matchNames(stored, schema)].map(([to, from]) => [from, to]));
    for (const source of stored) {
      const heir = heirs.get(source);
      if (!heir && this.#tables.has(source.name)) continue;
      const model = heir ?? source;
      const rename = fieldRenamer(source.fields, model.fields);
      const table = new Map<string, Item>();
      this.#tables.set(model.name, table);
      for (const row of (rows.get(source.name) ?? []).toSorted(byOrder)) {
        const { id, order, values } = recordOfRow(source, row);
        const instance = this.#instance(model.name, id, {});
        const renamed = rename(values);
        for (const [name, value] of Object.entries(renamed)) {
          // Migrations may edit values in place, and a failed one must leave no trace.
          Object.defineProperty(instance, name, { ...PLAIN, value: thawed(value as Json) });
        }
        table.set(id, { instance, order, stored: renamed });
        this.#lastOrder = Math.max(this.#lastOrder, order);
      }
    }
  }

  /** A model's instances by id. One that was dropped without ever being stored here has none. */
  table(model: string): Map<string, Item> {
    const table =
      this.#tables.get(model) ?? this.#tables.get(findByAnyName(this.#schema, model)?.name ?? '');
    if (table) return table;
    throw new SchemaError(`There is no model ${model}, either stored or declared.`);
  }

  /** Makes room for a model that only exists between two migrations. */
  allow(model: string): void {
    if (!this.#tables.has(model)) this.#tables.set(model, new Map());
  }

  all(model: string): OldInstance[] {
    return Array.from(this.table(model).values(), ({ instance }) => instance);
  }

  get(model: string, id: string): OldInstance | undefined {
    return this.table(model).get(id)?.instance;
  }

  add(model: string, { id, ...values }: { readonly id: string }): OldInstance {
    const table = this.table(model);
    if (typeof id !== 'string' || !id) throw new SchemaError(`A new ${model} needs a string id.`);
    if (table.has(id)) throw new SchemaError(`${named(model, id)} already exists.`);
    const instance = this.#instance(findByAnyName(this.#schema, model)?.name ?? model, id, values);
    table.set(id, { instance, order: ++this.#lastOrder });
    return instance;
  }

  remove(model: string, id: string): void {
    this.table(model).delete(id);
  }

  #instance(model: string, id: string, values: object): OldInstance {
    const instance = Object.create(this.#prototypes.get(model) ?? null);
    Object.defineProperty(instance, 'id', { value: id, enumerable: true });
    return Object.assign(instance, values);
  }
}

const PLAIN = { writable: true, enumerable: true, configurable: true };

function byOrder(a: Row, b: Row): number {
  return a[1] - b[1] || (a[0] < b[0] ? -1 : 1);
}

/** Lets a migration that was written before a rename keep using the old name. */
function withOldNames({ fields }: ModelDescription): object {
  const prototype = Object.create(null);
  for (const { name, renamedFrom = [] } of fields) {
    for (const old of renamedFrom) {
      if (findByAnyName(fields, old)?.name !== name || old === name) continue;
      Object.defineProperty(prototype, old, {
        configurable: true,
        get(this: OldInstance): unknown {
          return this[name];
        },
        set(this: OldInstance, value: unknown): void {
          this[name] = value;
        },
      });
    }
  }
  return prototype;
}
