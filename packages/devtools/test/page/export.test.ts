import { writeFileSync } from 'node:fs';
import { model, Stage, t } from 'stagekit';
import { importFile } from 'stagekit/backup';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch-folder.js';
import { build } from '../../../../test/support/user-project.js';
import { attach } from './visit.js';

beforeAll(build, 300_000);

class Entry extends model('Entry', {
  text: t.string().optional(),
  amount: t.decimal().default('-1.5'),
  big: t.bigint().default(1234567890123456789n),
  done: t.boolean().default(true),
  at: t.date().default(new Date('2024-05-31T10:20:30.456Z')),
  tags: t.array(t.string()).default(['a', 'b,c']),
}) {}

const FORMULAS = ['=1+1', '+55 12', '-2', '@SUM(A1)'];
const TEXTS = ['007', '<b> & "c"', 'two\r\nlines', '_x000D_', 'bell\x07', '😀', null];

test('exports files that an import reads back, in which no text is a formula', async () => {
  const seed = (stage) => {
    for (const text of [...FORMULAS, ...TEXTS]) stage.add(new Entry({ text }));
    stage.add(new Entry({ at: new Date('1850-01-01'), amount: '0.1234567890123456789' }));
  };
  const { stage, tools } = await attach({ models: { Entry }, seed });
  const exported = (format) =>
    fetch(`${tools.url}/_devtools/export`, {
      method: 'POST',
      body: JSON.stringify({ format, criteria: { model: 'Entry' }, standpoint: {} }),
    });
  const valuesIn = (each) => each.records().map(({ id, values }) => ({ id, ...values }));

  for (const format of ['xlsx', 'csv', 'json']) {
    const path = scratchFolder()(`Entry.${format}`);
    writeFileSync(path, Buffer.from(await (await exported(format)).arrayBuffer()));
    const other = await Stage.open({ Entry });
    await importFile(other, path, { model: 'Entry' });
    const wanted = valuesIn(stage).map((row) =>
      format === 'csv' && FORMULAS.includes(row.text) ? { ...row, text: `'${row.text}` } : row,
    );
    expect(valuesIn(other), format).toEqual(wanted);
  }

  stage.add(new Entry({ id: 'long', text: 'x'.repeat(32_768) }));
  await stage.commit();
  expect(await (await exported('xlsx')).text()).toContain('The text of long is too long');
  expect(await (await exported('pdf')).text()).toContain('one of the formats xlsx, csv, json');
});
