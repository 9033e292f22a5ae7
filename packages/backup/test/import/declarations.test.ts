import { describe, Stage } from 'stagekit';
import { importFile, inferModels } from 'stagekit/backup';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compiler } from '../../../../test/support/compiler.js';
import { database, inferred, saved } from './files.js';

const SHOP = `
  create table Vendors (VendorID integer primary key, Email text, CompanyName text, ContactName text);
  create table Goods (
    GoodID integer primary key, -- check (GoodID < 0)
    [Unit Price] numeric default 0,
    Cost real not null default (0) check (Cost > 0 or Cost = 0),
    Stock integer not null default 0 check (Stock is null or 0 <= Stock),
    Pack int default 0 check (Pack > 0),
    Rebate real default 0.0,
    Weight numeric default 0 check (Weight >= 0),
    Fee decimal(6, 2) check (Fee > 0),
    Serial integer default 0 check (Serial between 0 and 5e20) check (Serial >= 0),
    State text default 'new' check (State in ('new', 'it''s old')),
    Code text default 0 check (length(Code) between 1 and 4),
    Sold boolean check (Sold in (0, 1)),
    check ([Unit Price] >= (0)),
    constraint share check ((Rebate >= (0)) and ("Rebate" < (1))),
    check (Stock <= Pack));
  insert into Goods values (1, 18, 2.5, 3, 6, 0.25, 1.5, 1, 9007199254740993, 'new', 'ab', 1);
  ${Array.from({ length: 9 }, (_, at) => `create view v${at} as select 1;`).join('')}`;

test('checks, defaults, money and labels are carried over, and the rest is said briefly', async () => {
  const { source, notes } = await inferModels(database(SHOP));
  expect(source).toMatchInlineSnapshot(`
    "import { model, t } from 'stagekit';

    export class Vendor extends model(
      'Vendor',
      {
        email: t.string().optional(),
        companyName: t.string().optional(),
        contactName: t.string().optional(),
      },
      { label: 'companyName' },
    ) {}

    export class Good extends model('Good', {
      unitPrice: t.decimal({ min: '0' }).optional().default('0'),
      cost: t.decimal().default('0'),
      stock: t.int({ min: 0 }).default(0),
      pack: t.int({ min: 1 }).optional(),
      rebate: t
        .number({ min: 0 })
        .check((value) => value < 1 || 'must be less than 1')
        .optional()
        .default(0),
      weight: t.number({ min: 0 }).optional().default(0),
      fee: t
        .decimal({ scale: 2 })
        .check((value) => Number(value) > 0 || 'must be more than 0')
        .optional(),
      serial: t.bigint({ min: 0n }).optional().default(0n),
      state: t.enum(['new', "it's old"]).optional().default('new'),
      code: t.string({ minLength: 1, maxLength: 4 }).optional().default('0'),
      sold: t.boolean().optional(),
    }) {}
    "
  `);
  expect(notes).toMatchInlineSnapshot(`
    [
      "Goods: its CHECK (Cost > 0 or Cost = 0) was not carried over. Write it with .check().",
      "Goods: its CHECK (Serial between 0 and 5e20) was not carried over. Write it with .check().",
      "Goods: its CHECK (Stock <= Pack) was not carried over. Write it with .check().",
      "9 views were not carried over: v0, v1, v2, v3, v4 and 4 more.",
      "Goods.Pack: its default, 0, was not carried over.",
    ]
  `);
});

test('the written module and the models refuse what the database would', async () => {
  const path = database(SHOP);
  const { source, models } = await inferModels(path);
  const file = saved('models.ts', source);
  expect(compiler([file]).errors()).toEqual([]);
  const written = await import(file);
  expect(describe(written.Good)).toEqual(describe(models.Good));
  for (const { Good } of [models, written]) {
    const faults = (values) => Good.validate(values).map(({ path }) => path);
    expect(faults({ stock: 0, rebate: 0.99, fee: '0.01' })).toEqual([]);
    const bad = { unitPrice: '-1', stock: -1, pack: 0, rebate: 1, fee: '0', state: 'x', code: '' };
    expect(faults(bad)).toEqual(Object.keys(bad));
  }
  expect(await importFile(await Stage.open(models), path)).toMatchObject({ added: 1 });
});

test('a check that the rows break is left out, and the rows are kept', async () => {
  const { rows, notes } = await inferred(
    database(`pragma ignore_check_constraints = on;
      create table tools (n int check (n >= 0)); insert into tools values (-1)`),
  );
  expect(rows('Tool')).toEqual([{ id: '1', n: -1 }]);
  expect(notes).toEqual([expect.stringMatching(/CHECK \(n >= 0\).*some values break it/)]);
});

test('a driver that would crash this Node is refused', async () => {
  const path = database(SHOP);
  const stage = await Stage.open((await inferModels(path)).models);
  const versions = vi.spyOn(process, 'versions', 'get');
  onTestFinished(() => versions.mockRestore());
  versions.mockReturnValue({ ...process.versions, node: '24.19.0' });
  await expect(inferModels(path)).rejects.toThrow(/better-sqlite3 .* Node 24\.19/);
  await expect(importFile(stage, path)).rejects.toThrow(/better-sqlite3 .* Node 24\.19/);
});
