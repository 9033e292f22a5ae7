import { model, Stage, t } from 'stagekit';
import { importFile } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { database, inferred, rowsOf, saved, workbook } from './files.js';

const sqlite = (type, ...values) =>
  database(
    `create table tasks (due ${type}); ${values.map((value) => `insert into tasks values ('${value}');`).join('')}`,
  );
const csv = (...values) =>
  saved('tasks.csv', `name,due\n${values.map((value) => `a,${value}\n`).join('')}`);
const xlsx = async (...values) =>
  saved(
    'tasks.xlsx',
    await workbook({ tasks: [['name', 'due'], ...values.map((value) => ['a', new Date(value)])] }),
  );
const json = (...values) =>
  saved(
    'tasks.json',
    values.map((due) => ({ due })),
  );

const DAYS = ['2024-02-29', '2025-12-31'];
const MOMENTS = ['2024-02-29T00:00:00.000Z', '2025-12-31T09:30:00.000Z'];

test.for(Object.entries({ csv, xlsx, json, sqlite: (...values) => sqlite('date', ...values) }))(
  'a column of %s is of days until one value has a time',
  async ([, file]) => {
    const days = await inferred(await file(...DAYS));
    expect(days.source).toContain('due: t.day()');
    expect(days.rows('Task').map(({ due }) => due)).toEqual(DAYS);
    const mixed = await inferred(await file(DAYS[0], MOMENTS[1]));
    expect(mixed.rows('Task').map(({ due }) => due)).toEqual(MOMENTS);
    expect([...days.notes, ...mixed.notes]).toEqual([]);
  },
);

test('a written midnight, a DATETIME and a default of now are moments', async () => {
  const paths = [
    csv(MOMENTS[0]),
    sqlite('datetime', DAYS[0]),
    sqlite('date default current_timestamp', DAYS[0]),
  ];
  for (const path of paths) expect((await inferred(path)).source).toContain('t.date()');
});

test("a day's default is carried over", async () => {
  const { models, source, notes } = await inferred(
    database("create table tasks (due date default '2030-01-01', made date default current_date)"),
  );
  expect({ ...new models.Task() }).toMatchObject({
    due: '2030-01-01',
    made: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
  });
  expect(source).toContain('.default(() => new Date().toISOString().slice(0, 10))');
  expect(notes).toEqual([]);
});

class Task extends model('Task', { name: t.string(), due: t.day() }) {}

test('a day field takes days in any spelling, and refuses a time', async () => {
  const stage = await Stage.open({ Task });
  await importFile(
    stage,
    csv('31.12.2025', '29 Feb 2024', '20250101', '2025-01-02 00:00:00+00:00', '3.1.2025 12:00 AM'),
  );
  expect(rowsOf(stage, Task).map(({ due }) => due)).toEqual([
    '2025-12-31',
    '2024-02-29',
    '2025-01-01',
    '2025-01-02',
    '2025-01-03',
  ]);
  for (const path of [
    csv('2025-01-02 09:30'),
    csv('2025-01-01T19:00-05:00'),
    await xlsx(MOMENTS[1]),
  ]) {
    await expect(importFile(stage, path)).rejects.toThrow(/row 2.*due.*has a time/);
  }
});

test('a date field takes a day as midnight in UTC', async () => {
  const Dated = model('Task', { name: t.string(), due: t.date() });
  const stage = await Stage.open({ Dated });
  await importFile(stage, csv('29.02.2024'));
  expect(rowsOf(stage, Dated)[0].due).toBe(MOMENTS[0]);
});
