import { describe, type FieldDescription, type ModelClass } from 'stagekit';
import type { Input, Schema, Table } from './schema.js';

interface Chinook {
  models: Record<string, ModelClass>;
  chinookTables(): Record<string, Record<string, unknown>[]>;
  fieldOf(table: string, column: string): string;
}

const COUNTERS: Record<string, string> = { Track: 'milliseconds', InvoiceLine: 'quantity' };

function converted({ kind }: FieldDescription, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (kind === 'ref') return String(value);
  if (kind === 'decimal') return Number(value).toFixed(2);
  return kind === 'date' ? new Date(`${value}Z`) : value;
}

/** The Chinook music shop, with its refs, lists of refs, dates and decimals. */
export async function loadSchema(): Promise<Schema> {
  const source = new URL('../../test/chinook/load.ts', import.meta.url);
  const { models, chinookTables, fieldOf }: Chinook = await import(source.href);
  const tables = Object.keys(chinookTables()).flatMap((name): Table[] => {
    const Model = models[name];
    return Model ? [{ ...describe(Model), counter: COUNTERS[name] }] : [];
  });
  const input = (): Input[][] => {
    const { PlaylistTrack: links = [], ...data } = chinookTables();
    const tracksOf = (id: unknown): string[] =>
      links.filter((link) => link.PlaylistId === id).map((link) => String(link.TrackId));
    return tables.map(({ name, fields }) =>
      (data[name] ?? []).map((row) => {
        const cells = new Map(Object.entries(row).map(([key, cell]) => [fieldOf(name, key), cell]));
        const values = fields.map((field) => [
          field.name,
          field.kind === 'refs'
            ? tracksOf(cells.get('id'))
            : converted(field, cells.get(field.name)),
        ]);
        return Object.fromEntries([['id', String(cells.get('id'))], ...values]);
      }),
    );
  };
  return { models, tables, input };
}
