import { writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { FormatError, Stage } from 'stagekit';
import { importFile, inferModels } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { saved, workbook } from './files.js';

const numRuns = Number(process.env.STAGEKIT_RUNS ?? 120);

const tableName = fc.constantFrom(
  ...['parts', 'Part', 'makers', 'part makers', '€', '$', '2024', 'Date', 'data', 'Sheet1', '名'],
);
const columnName = fc.constantFrom(
  ...['id', 'Id', '_id', 'part_id', 'maker_id', 'maker', 'parent', 'name', 'Name', 'name2'],
  ...['price', 'Price €', 'source id', 'constructor', '%', '#', '2024', 'Column B', 'parts', 'zip'],
);
const POOLS = [
  [1, 2, 3, 4],
  [1, 2, null],
  ['a', 'b', 'NA', '', null],
  ['1.1', '1.10', '007', '+47', '1e5', 'n/a'],
  [1.5, 0.1 + 0.2, 1e-7, 1e21, -2, null],
  ['yes', 'no', '-', null],
  [true, false, 'x', 5],
  ['2025-01-31', '2025-02-01T10:00:00Z', null],
  ['$5', '$1,200.50', '12345678901234567890', ''],
];
const NESTED = [
  [[1, 2], [], [3], null],
  [{ a: 1 }, { a: 'x', b: [null] }, {}, { 1: 2 }, undefined],
  [{ n: '#1234567890123456.78' }, { n: 1 }, ['#9007199254740993'], '#0.1234567890123456789', 2],
];

const tablesOf = (pools, maxLength) => {
  const column = (rows) =>
    fc.record({
      name: columnName,
      type: fc.constantFrom(
        '',
        'int',
        'text',
        'numeric',
        'real',
        'boolean',
        'date',
        'json',
        'blob',
      ),
      values: fc.oneof(
        fc.constant([1, 2, 3].slice(0, rows)),
        fc
          .constantFrom(...pools)
          .chain((pool) =>
            fc.array(fc.constantFrom(...pool), { minLength: rows, maxLength: rows }),
          ),
      ),
    });
  const columns = fc
    .integer({ min: 1, max: 3 })
    .chain((rows) => fc.array(column(rows), { minLength: 1, maxLength: 4 }));
  return fc.uniqueArray(fc.record({ name: tableName, columns }), {
    minLength: 1,
    maxLength,
    selector: ({ name }) => name,
  });
};
const rowsOf = ({ columns }) => columns[0].values.map((_, at) => columns.map((c) => c.values[at]));
const withHeader = (table) => [table.columns.map(({ name }) => name), ...rowsOf(table)];

const FORMATS = {
  csv: [
    tablesOf(POOLS, 1),
    (path, [table]) => {
      const cell = (value) => (value === null ? '' : `"${value}"`);
      const lines = withHeader(table).map((row) => row.map(cell).join());
      writeFileSync(path, lines.join('\n'));
    },
  ],
  xlsx: [
    tablesOf(POOLS, 3),
    async (path, tables) =>
      writeFileSync(
        path,
        await workbook(Object.fromEntries(tables.map((t) => [t.name, withHeader(t)]))),
      ),
  ],
  json: [
    tablesOf([...POOLS, ...NESTED], 3),
    (path, tables) => {
      const items = (table) =>
        rowsOf(table).map((row) =>
          Object.fromEntries(row.map((v, at) => [table.columns[at].name, v])),
        );
      const text = JSON.stringify(Object.fromEntries(tables.map((t) => [t.name, items(t)])));
      writeFileSync(path, text.replace(/"#([\d.]+)"/g, '$1'));
    },
  ],
  db: [
    tablesOf(POOLS, 3),
    (path, tables) => {
      const db = new Database(':memory:');
      for (const { name, columns: all } of tables) {
        const columns = [...new Map(all.map((c) => [c.name.toLowerCase(), c])).values()];
        db.exec(`create table "${name}" (${columns.map((c) => `"${c.name}" ${c.type}`)})`);
        const insert = db.prepare(`insert into "${name}" values (${columns.map(() => '?')})`);
        for (const row of rowsOf({ columns })) {
          insert.run(
            row.map((v) => (typeof v === 'boolean' || Number.isSafeInteger(v) ? BigInt(v) : v)),
          );
        }
      }
      writeFileSync(path, db.serialize());
      db.close();
    },
  ],
};

/** Rows without a key are numbered by inference and get new ids in an import, so ids are left out. */
const valuesOf = (stage) =>
  Object.values(stage.models).map((model) =>
    stage.records().flatMap((record) => (record.model === model.modelName ? [record.values] : [])),
  );

test.each(Object.entries(FORMATS))(
  'any .%s file imports into the models made from it, with the same values',
  async (extension, [tables, write]) => {
    const path = saved(`parts.${extension}`, '');
    let accepted = 0;
    await fc.assert(
      fc.asyncProperty(tables, async (content) => {
        await write(path, content);
        const inference = await inferModels(path).catch((error) => {
          if (!(error instanceof FormatError)) throw error;
        });
        if (!inference) return;
        accepted++;
        const [made, imported] = [
          await Stage.open(inference.models),
          await Stage.open(inference.models),
        ];
        made.replace(inference.instances);
        expect((await importFile(imported, path)).added).toBe(inference.instances.length);
        expect(valuesOf(imported)).toEqual(valuesOf(made));
      }),
      { seed: Number(process.env.STAGEKIT_SEED ?? 9), numRuns },
    );
    expect(accepted).toBeGreaterThan(numRuns / 2);
  },
);
