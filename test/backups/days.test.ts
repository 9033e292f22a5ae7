import * as fs from 'node:fs';
import { model, Stage, t } from 'stagekit';
import { backup, codeFile, restore } from 'stagekit/backup';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { readTables } from '../../packages/backup/src/tables/read-tables.js';
import { unzip, zip } from '../../packages/backup/test/workbooks.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { hasLibreOffice, resaved } from './libre-office.js';

const DAYS = ['0001-01-01', '1900-02-28', '1900-03-01', '2011-12-30', '2024-02-29', '9999-12-31'];

class Task extends model('Task', { due: t.day(), moved: t.array(t.day()).default([]) }) {}
const Dated = model('Task', { due: t.date() });

async function backedUp(name, instances = DAYS.map((due) => new Task({ due, moved: [due] }))) {
  const [path, stage] = [
    scratchFolder()(name),
    await Stage.open({ Task: instances[0].constructor }),
  ];
  stage.replace(instances);
  await backup(stage, path);
  return path;
}

async function restored(path) {
  const stage = await Stage.open({ Task });
  await restore(stage, path);
  return stage.records().map(({ values }) => values);
}

const ALL = DAYS.map((due) => ({ due, moved: [due] }));

afterEach(() => vi.unstubAllEnvs());

describe.for(['data.ts', 'data.json', 'data.xlsx', 'csv'])('%s', (name) => {
  // Samoa had no 30 December 2011.
  test.for([
    ['Pacific/Apia', 'America/Los_Angeles'],
    ['Etc/GMT+12', 'Pacific/Apia'],
  ])('keeps days from %s to %s', async ([from, to]) => {
    vi.stubEnv('TZ', from);
    const path = await backedUp(name);
    vi.stubEnv('TZ', to);
    expect(await restored(path)).toEqual(ALL);
  });

  test('refuses a moment with a time for a day', async () => {
    const path = await backedUp(name, [new Dated({ due: new Date('2024-05-31T09:30Z') })]);
    await expect(restored(path)).rejects.toThrow(/due.*expected a day/s);
  });
});

test.for(['data.json', 'data.xlsx', 'csv'])('%s gives midnight in UTC to a day', async (name) => {
  const path = await backedUp(name, [new Dated({ due: new Date('2024-05-31') })]);
  expect(await restored(path)).toEqual([{ due: '2024-05-31', moved: [] }]);
});

test('a code file keeps days', async () => {
  const path = scratchFolder()('data.ts');
  const stage = await Stage.open({ Task }, { backRepo: codeFile(path) });
  for (const values of ALL) stage.add(new Task(values));
  await stage.commit();
  await stage.close();
  expect(fs.readFileSync(path, 'utf8')).toContain("due: '2024-02-29'");
  const again = await Stage.open({ Task }, { backRepo: codeFile(path) });
  expect(again.records().map(({ values }) => values)).toEqual(ALL);
  await again.close();
});

test('a workbook has date cells from March 1900, which a spreadsheet may format in its own way', async () => {
  const path = await backedUp('data.xlsx');
  const { rows } = (await readTables(path)).find(({ name }) => name === 'Task');
  expect(rows.slice(1).map(({ cells }) => cells[1])).toEqual(
    DAYS.map((day, at) => (at < 2 ? day : new Date(day))),
  );
  const parts = await unzip(path);
  const styles = parts['xl/styles.xml'].replace('"yyyy\\-mm\\-dd"', '"m/d/yy"');
  expect(styles).toContain('m/d/yy');
  await zip(path, { ...parts, 'xl/styles.xml': styles });
  expect(await restored(path)).toEqual(ALL);
});

test.skipIf(!hasLibreOffice)('days outlast being saved by LibreOffice', async () => {
  expect(await restored(resaved(await backedUp('data.xlsx')))).toEqual(ALL);
});

test('CSV quotes a day, takes a bare one, and refuses one with two meanings', async () => {
  const path = await backedUp('csv');
  const text = fs.readFileSync(`${path}/Task.csv`, 'utf8');
  const typed = (day) => {
    fs.writeFileSync(`${path}/Task.csv`, text.replace(',"""2024-02-29""",', `,${day},`));
    return restored(path);
  };
  expect((await typed('2024-03-04'))[4].due).toBe('2024-03-04');
  await expect(typed('03/04/2024')).rejects.toThrow(/row 6.*write the day/);
});
