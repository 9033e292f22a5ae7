import { backup, backupOnCommit, codeFile, importFile, marshal, restore } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { emptyStage } from './models.js';

const file = (name) => scratchFolder()(name);

async function holding(Thing, values) {
  const stage = await Stage.open({ Thing });
  if (values) stage.add(new Thing({ id: 'x', ...values }));
  return stage;
}

describe.each(['data.ts', 'data.json', 'data.xlsx', 'data/'])('%s', (name) => {
  const before = { a: t.int() };
  const after = { c: t.int().optional().renamedFrom('a'), a: t.int().default(9) };

  test.each([
    ['a field', (fields) => fields, { a: 1 }],
    ['a nested field', (fields) => ({ list: t.array(t.object(fields)) }), { list: [{ a: 1 }] }],
  ])('is refused if it is from before the name of %s was reused', async (_, wrap, values) => {
    const path = file(name);
    const Thing = model('Thing', wrap(after));
    const copy = await holding(Thing);
    await backup(await holding(model('Thing', wrap(before)), values), path);
    await expect(restore(copy, path)).rejects.toThrow(/before "a" was renamed to "c"/);

    const current = await holding(Thing, values);
    await backup(current, path);
    await restore(copy, path);
    expect(copy.records()).toEqual(current.records());
  });
});

test.each(['a_x0041_b', 'a_x0041/', 'x\uffff', "'A&B<'", 'History'])(
  'a workbook holds a model named %j',
  async (name) => {
    const Thing = model(name, { a: t.int() });
    const [stage, copy] = [await holding(Thing, { a: 1 }), await holding(Thing)];
    const path = file('names.xlsx');
    await backup(stage, path);
    await restore(copy, path);
    expect(copy.records()).toEqual(stage.records());
  },
);

test.each([
  [/no option "commited"/, (stage) => backup(stage, file('a.json'), { commited: true })],
  [/no option "encodng"/, (stage) => restore(stage, file('a.json'), { encodng: 'latin1' })],
  [/no option "model"/, (stage) => backupOnCommit(stage, file('a.ts'), { model: './m.js' })],
  [/no option "model"/, () => codeFile(file('a.ts'), { model: './m.js' })],
  [/language is/, (stage) => marshal(stage, { language: 'javascript' })],
  [/object of options/, (stage) => importFile(stage, file('a.csv'), null)],
  [/await Stage.open/, () => backup(emptyStage(), file('a.json'))],
])('refuses a slip with %s', async (message, call) => {
  const failure = emptyStage().then(call);
  await expect(failure).rejects.toThrow(message);
  await expect(failure).rejects.toMatchObject({ code: 'USAGE' });
});
