import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { backup, backupOnCommit, marshal, restore } from '@stagekit/backup';
import { model, Stage, t } from '@stagekit/core';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { Country, emptyStage, FRANCE, france, Hello } from './models.js';

class Item extends model('Item', {
  name: t.string(),
  stock: t.int().default(7),
  price: t.number(),
  sold: t.boolean(),
  made: t.date().optional(),
  parts: t.refs(() => Item),
}) {}

const ITEMS = `\ufeffid,name,stock,price,sold,made,parts,no.
a,Café,1,0.5,true,2024-05-31T00:00:00.000Z,"[""b""]",1
b,"""007""",2,1.25,false,,,2
`;

async function shop() {
  const stage = await Stage.open({ Item });
  const b = { id: 'b', name: '007', stock: 2, price: 1.25, sold: false };
  const a = { id: 'a', name: 'Café', stock: 1, price: 0.5, sold: true, parts: [b] };
  stage.add(Item.from({ ...a, made: '2024-05-31' }));
  const file = scratchFolder();
  await backup(stage, file('shop'));
  const restoreFrom = (bytes, options) => {
    fs.writeFileSync(file('shop/Item.csv'), bytes);
    return restore(stage, file('shop'), options);
  };
  return { stage, file, restoreFrom, before: marshal(stage) };
}

const textOf = (path) => fs.readFileSync(path, 'utf8');

test('a file is plain CSV', async () => {
  expect(textOf((await shop()).file('shop/Item.csv'))).toBe(ITEMS);
});

describe('an edited file', () => {
  const EUROPEAN = `id;name;stock;price;sold;made;parts;no.\r
a;Café;1;0,5;TRUE;2024-05-31;b;1\r\nb;"""007""";2;1,25;FALSE;;;2\r\n;;;;;;;\r\n`;
  const [header, first, second] = ITEMS.slice(1).split('\n');

  test.for([
    ['in a European Excel', Buffer.from(EUROPEAN, 'latin1'), { encoding: 'windows-1252' }],
    ['as Unicode text', Buffer.from(`\ufeff${EUROPEAN.replaceAll(';', '\t')}`, 'utf16le')],
    ['sorted, under a title', `Our stock,,\n\n${header}\n${second}\n${first}`],
    [
      'with columns moved and renamed',
      'Sold, NAME ,price,ID,parts,stock,made\nyes,Café,.5,a ,b,1,2024-05-31 00:00\nno,007,1.25,b,,2,',
    ],
  ])('restores the same %s', async ([, bytes, options]) => {
    const { stage, restoreFrom, before } = await shop();
    stage.clear();
    await restoreFrom(bytes, options);
    expect(marshal(stage)).toBe(before);
  });

  test('gives added rows ids and defaults, and puts them last', async () => {
    const { stage, restoreFrom } = await shop();
    await restoreFrom(ITEMS.replace('\na,', '\n,New,,3,no,,"a, b",\na,'));
    const [a, b, added] = stage.all(Item);
    expect({ ...added }).toMatchObject({ name: 'New', stock: 7, parts: [a, b] });
  });

  test('takes a comma before three digits for decimals only when told to', async () => {
    const { stage, restoreFrom } = await shop();
    const text = EUROPEAN.replace('1,25', '1,250');
    await expect(restoreFrom(text)).rejects.toThrow(/row 3, column D \(price\): .*decimal: ','/);
    await restoreFrom(text, { decimal: ',' });
    expect(stage.get(Item, 'b').price).toBe(1.25);
  });

  test.for([
    ['0.5', 'cheap', /Item\.csv, row 2, column D \(price\): Item "a" is not valid: price: /],
    ['Café,1', 'Café,1.23457E+11', /row 2, column C \(stock\): .* rounded/],
    ['Café', '', /row 2, column B \(name\): .* required/],
    ['2024-05-31T00:00:00.000Z', '03/04/2025', /row 2, column F \(made\): write the date/],
    ['2024-05-31', '2024-02-30', /row 2, column F \(made\): /],
    ['""b""]', '""c""]', /row 2, column G \(parts\): Item "c" is referred to/],
    ['""b""]', '""b""', /row 2, column G \(parts\): this is not JSON/],
    ['\nb,', '\na,', /row 3, column A \(id\): Item "a" is already at .*row 2/],
    ['stock', 'count', /row 1, column C: the column "count" is not a field of Item/],
    ['stock', 'Name', /row 1, column C \(name\): .* twice/],
    [',,,2', ',,,2,note', /row 3, column I: this value has no header/],
    [',,,2', ',,,x', /row 3, column H \(no\.\): this is not a number/],
    [/,false.*/s, '', /row 3, column E \(sold\): the row ends/],
    [/\nb,.*/s, '\n', /lacks its last row, no\. 2/],
    [/.*/s, '', /no header row/],
  ])('refusal %# names its place and changes nothing', async ([from, to, message]) => {
    const { stage, restoreFrom, before } = await shop();
    await expect(restoreFrom(ITEMS.replace(from, to))).rejects.toThrow(message);
    expect(marshal(stage)).toBe(before);
  });

  test('may lose its last row once the manifest allows it', async () => {
    const { stage, file, restoreFrom } = await shop();
    const manifest = file('shop/_stagekit.csv');
    fs.writeFileSync(manifest, textOf(manifest).replace('Item,2', 'Item,'));
    await restoreFrom(header);
    expect(stage.count(Item)).toBe(0);
  });
});

describe('the folder', () => {
  const namesIn = (path) => fs.readdirSync(path).sort();

  test("keeps a person's files and modes, and drops only its own old tables", async () => {
    const { file } = await shop();
    fs.writeFileSync(file('shop/notes.csv'), 'mine');
    fs.chmodSync(file('shop/_stagekit.csv'), 0o600);
    await backup(await france(), file('shop'));
    expect(namesIn(file('shop'))).toEqual([
      'Country.csv',
      'Hello.csv',
      '_stagekit.csv',
      'notes.csv',
    ]);
    expect(fs.statSync(file('shop/_stagekit.csv')).mode & 0o777).toBe(0o600);
  });

  test('overwrites no file that is not its own', async () => {
    const { file } = await shop();
    fs.writeFileSync(file('shop/Hello.csv'), 'mine');
    await expect(backup(await france(), file('shop'))).rejects.toThrow(
      /Hello\.csv: .* would be lost/,
    );
    expect(namesIn(file('shop'))).toEqual(['Hello.csv', 'Item.csv', '_stagekit.csv']);
    expect(textOf(file('shop/Hello.csv'))).toBe('mine');
  });

  test('is refused with a table missing, or a manifest that is newer or leads outside', async () => {
    const { stage, file } = await shop();
    const manifest = file('shop/_stagekit.csv');
    const text = textOf(manifest);
    await expect(restore(stage, file('none'))).rejects.toThrow(/no _stagekit\.csv/);
    fs.renameSync(file('shop/Item.csv'), file('Item.csv'));
    await expect(restore(stage, file('shop'))).rejects.toThrow(/"Item", which is missing/);
    fs.writeFileSync(manifest, text.replace('format,1', 'format,2'));
    await expect(restore(stage, file('shop'))).rejects.toThrow(/format 2, which is newer/);
    fs.writeFileSync(manifest, text.replace('Item,Item', '../Item,Item'));
    await expect(restore(stage, file('shop'))).rejects.toThrow(/damaged/);
    await expect(backup(stage, file('shop'))).rejects.toThrow(/damaged/);
    expect(textOf(file('Item.csv'))).toBe(ITEMS);
  });

  test('is chosen by a final slash, or by being there', async () => {
    const [file, stage] = [scratchFolder(), await emptyStage()];
    await expect(backup(stage, file('data.csv'))).rejects.toThrow(/a slash for a folder/);
    await backup(await france(), file('v1.2/'));
    await restore(stage, file('v1.2'));
    expect(marshal(stage)).toBe(FRANCE);
  });

  test('is not overwritten on commit after an edit that would be refused', async () => {
    const [file, stage, errors] = [scratchFolder(), await france(), []];
    stage.on('error', (error) => errors.push(error));
    backupOnCommit(stage, file('data'));
    await stage.commit();
    fs.appendFileSync(file('data/Hello.csv'), 'h2,"Half');
    stage.add(new Hello({ text: 'Hej' }));
    await stage.commit();
    expect([errors.length, textOf(file('data/Hello.csv'))]).toEqual([
      1,
      expect.stringMatching(/Half$/),
    ]);
  });

  // Three renames fill the draft, the fourth makes it the backup, and three more move it in.
  test.for([2, 4, 5, 6, 7])('holds one whole backup if killed before rename %i', async (fatal) => {
    const [file, stage] = [scratchFolder(), await france()];
    await backup(stage, file('data'));
    const script = `import fs from 'node:fs/promises';
      import { syncBuiltinESMExports } from 'node:module';
      import { backup } from 'stagekit/backup';
      import { Country, france } from '${new URL('models.ts', import.meta.url)}';
      const { rename } = fs;
      let count = 0;
      fs.rename = (from, to) => {
        if (to.startsWith(process.argv[1]) && ++count === ${fatal}) process.kill(process.pid, 'SIGKILL');
        return rename(from, to);
      };
      syncBuiltinESMExports();
      const stage = await france();
      const country = stage.get(Country, 'fr');
      [country.name, country.hello.text] = ['New', 'New'];
      await backup(stage, process.argv[1]);`;
    const flags = ['--import', 'tsx', '--input-type=module', '--eval', script, file('data')];
    expect(spawnSync(process.execPath, flags, { stdio: 'inherit' }).signal).toBe('SIGKILL');
    await restore(stage, file('data'));
    const { name, hello } = stage.get(Country, 'fr');
    expect([name, hello.text]).toEqual(fatal > 4 ? ['New', 'New'] : ['France', 'Bonjour']);
    await backup(stage, file('data'));
    expect(namesIn(file('data'))).toEqual(['Country.csv', 'Hello.csv', '_stagekit.csv']);
  });
});
