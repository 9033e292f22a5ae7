import { readFileSync, writeFileSync } from 'node:fs';
import { Stage } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { expect, test } from 'vitest';
import { compiler } from './support/compiler.js';
import { contentsOf } from './support/contents.js';
import { scratchFolder } from './support/scratch-folder.js';

const MODELS = `import { model, t } from 'stagekit';

export class Hello extends model('Hello', { text: t.string() }) {}

export class Country extends model('Country', {
  name: t.string().unique(),
  capital: t.object({ population: t.int() }).optional(),
  ports: t.array(t.object({ berths: t.int() })),
  regions: t.map(t.object({ area: t.int() })),
  hello: t.ref(() => Hello).optional(),
  alternates: t.refs(() => Hello),
}) {}

export class Date extends model('Day', { when: t.date() }) {}
`;

test("an editor's rename of fields and classes migrates a code backup", async () => {
  const file = scratchFolder();
  writeFileSync(file('models.ts'), MODELS);
  const before = await import(file('models.ts'));
  const stage = await Stage.open(before);
  const hello = new before.Hello({ text: 'Bonjour' });
  stage.add(
    new before.Country({
      name: 'France',
      capital: { population: 2_100_000 },
      ports: [{ berths: 12 }],
      regions: new Map([['Corse', { area: 8722 }]]),
      hello,
      alternates: [new before.Hello({ text: 'Salut' }), hello],
    }),
  );
  stage.add(new before.Date({ when: new Date(0) }));
  await backup(stage, file('data.ts'), { models: './models.js' });

  const editor = compiler([file('models.ts'), file('data.ts')]);
  const fields = { name: 'title', population: 'people', berths: 'docks', hello: 'greeting' };
  for (const [old, name] of Object.entries(fields)) {
    editor.rename(file('models.ts'), `${old}:`, name);
  }
  editor.rename(file('models.ts'), 'Hello extends', 'Greeting');
  editor.rename(file('models.ts'), 'Date extends', 'Holiday');
  // Begun in the backup, a rename changes only the local name: `Country as Nation`.
  editor.rename(file('data.ts'), 'Country({', 'Nation');
  expect(editor.errors()).toEqual([]);
  expect(readFileSync(file('data.ts'), 'utf8')).toContain("title: 'France'");

  const after = await import(`${file('models.ts')}?renamed`);
  const renamed = await Stage.open(after);
  await restore(renamed, file('data.ts'));
  const underNewNames = (line) => line.replace(/"(\w+)":/g, (_, key) => `"${fields[key] ?? key}":`);
  expect(contentsOf(renamed)).toEqual(contentsOf(stage).map(underNewNames));
  expect(renamed.all(after.Country)[0].greeting).toBeInstanceOf(after.Greeting);
  expect(renamed.count(after.Holiday)).toBe(1);
});
