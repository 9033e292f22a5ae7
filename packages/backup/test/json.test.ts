import * as fs from 'node:fs';
import { backup, limits, marshal, restore } from '@stagekit/backup';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { Country, emptyStage, FRANCE, france } from './models.js';

const TEXT = `{"stagekit":1,"instances":[
{"model":"Country","id":"fr","values":{"name":"France","hello":"h1","alternates":[],"founded":null,"extra":null}},
{"model":"Hello","id":"h1","values":{"text":"Bonjour"}}
]}
`;

function saved(text) {
  const path = scratchFolder()('data.json');
  fs.writeFileSync(path, text);
  return path;
}

test('has a line for each instance', async () => {
  const path = saved('');
  await backup(await france(), path);
  expect(fs.readFileSync(path, 'utf8')).toBe(TEXT);
});

test('breaks no line inside a value that looks like an instance, however many there are', async () => {
  const [path, stage] = [saved(''), await france()];
  stage.get(Country, 'fr').extra = [{ values: {} }, { model: 'Hello' }];
  for (let count = 0; count < 9000; count++) stage.add(new Country({ name: 'x' }));
  await backup(stage, path);
  const text = fs.readFileSync(path, 'utf8');
  expect([text.split('\n').length, JSON.parse(text).instances.length]).toEqual([9005, 9002]);
});

test('restores once formatted, re-encoded and added to', async () => {
  const document = JSON.parse(TEXT);
  document.instances.push({ model: 'Country', values: { name: 'Peru', founded: '1821-07-28' } });
  const stage = await emptyStage();
  await restore(stage, saved(Buffer.from(JSON.stringify(document, null, 2), 'utf16le')));
  expect(stage.all(Country).map(({ founded }) => founded)).toEqual([null, new Date('1821-07-28')]);
});

test.for([
  [TEXT.replace('\n]}', ',\n]}'), 'FORMAT', /data\.json:\d+:1: Unexpected token '\]'\./],
  [TEXT.replace('"Bonjour"', '"Bonjour" 1'), 'FORMAT', /data\.json:3:55: /],
  [TEXT.slice(0, -3), 'FORMAT', /cut short/],
  ['[{"name":"France"}]', 'FORMAT', /not a Stagekit backup.*stagekit import/],
  [TEXT.replace(':1', ':2'), 'FORMAT', /format 2, which is newer/],
  [TEXT.replace('"Hello"', '"Hi"'), 'FORMAT', /instance 2: "Hi" is not among/],
  [TEXT.replace('"id":"fr"', '"ID":"fr"'), 'FORMAT', /instance 1 has the wrong shape/],
  [TEXT.replace('"Bonjour"', '""'), 'VALIDATION', /instance 2: Hello "h1" .* text: /],
  [TEXT.replace('"extra"', '"__proto__"'), 'VALIDATION', /instance 1: .* is not a field/],
  [TEXT.replace('"founded":null', '"founded":45000'), 'VALIDATION', /founded: /],
  [TEXT.replace('"hello":"h1"', '"hello":"h2"'), 'INTEGRITY', /instance 1: Hello "h2" is referred/],
  [TEXT.replace('null}}', `${'['.repeat(1e5)}${']'.repeat(1e5)}}}`), 'LIMIT', /instance 1: /],
])('refusal %# names its place and changes nothing', async ([text, code, message]) => {
  const stage = await france();
  const error = await restore(stage, saved(text)).catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(marshal(stage)).toBe(FRANCE);
});

test('counts values, and not the commas in text, towards the limit', async () => {
  const [path, stage, { cells }] = [saved(''), await france(), limits];
  onTestFinished(() => void Object.assign(limits, { cells }));
  limits.cells = 20;
  stage.get(Country, 'fr').name = '\\",['.repeat(100);
  await backup(stage, path);
  await restore(stage, path);
  limits.cells = 10;
  await expect(restore(stage, path)).rejects.toThrow(/limits\.cells/);
  await expect(backup(stage, path)).rejects.toThrow(/limits\.cells/);
});
