import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { typeErrors } from '../../../scripts/lib/consumer.js';
import { run } from '../../../scripts/lib/run.js';
import { readManifest, root } from '../../../scripts/lib/workspace.js';
import { chinookTables, fieldOf, hasChinook } from '../../../test/chinook/load.js';
import { scratchFolder } from '../../../test/support/scratch-folder.js';
import { runProgram, userProject } from '../../../test/support/user-project.js';

/** Runs the built command with plain Node, and gives what it prints under `--json`. */
function stagekit(cwd, ...args) {
  const bin = join(root, readManifest(root).bin.stagekit);
  return JSON.parse(run(process.execPath, [bin, ...args, '--json'], { cwd, stdio: 'pipe' }));
}

function sqliteTables(path) {
  const db = new Database(path, { readonly: true });
  const names = db.prepare("select name from sqlite_schema where type = 'table'").pluck().all();
  const rows = (name) => db.prepare(`select * from ${name} order by rowid`).all();
  const tables = Object.fromEntries(names.map((name) => [name, rows(name)]));
  db.close();
  return tables;
}

/** The source's rows as a backup of the imported stage must hold them. */
function expectedRecords({ PlaylistTrack, ...tables }, money) {
  const stored = (column, value) => {
    if (value === null) return null;
    if (/Id$|^ReportsTo$/.test(column)) return String(value);
    if (/Date$/.test(column)) return `${value.replace(' ', 'T')}.000Z`;
    return /^(UnitPrice|Total)$/.test(column) ? money(value) : value;
  };
  return Object.entries(tables).flatMap(([model, rows]) =>
    rows.map((row) => {
      const entries = Object.entries(row).map(([c, value]) => [
        fieldOf(model, c),
        stored(c, value),
      ]);
      const { id, ...values } = Object.fromEntries(entries);
      if (model === 'Playlist') {
        const links = PlaylistTrack.filter((link) => link.PlaylistId === row.PlaylistId);
        values.tracks = links.map((link) => String(link.TrackId));
      }
      return { model, id, values };
    }),
  );
}

test('init makes a project that compiles and runs', () => {
  const folder = userProject();
  stagekit(folder, 'init', 'app');
  const app = join(folder, 'app');
  expect(typeErrors(app, ['main.ts'])).toBe('');
  expect(runProgram(app, 'main.ts')).toContain('Added Task 1');
  expect(runProgram(app, 'main.ts')).toContain('Finished Task 1');
  expect(stagekit(app, 'log')).toHaveLength(2);
  expect(join(app, readManifest(app).dependencies.stagekit.replace('file:', ''), '/')).toBe(root);
});

test.runIf(hasChinook).each([
  ['Chinook_Sqlite.sqlite', sqliteTables, (amount) => amount.toFixed(2)],
  ['ChinookData.json', chinookTables, Number],
])('%s gives strict models, and every value', (name, read, money) => {
  const source = join(process.env.STAGEKIT_DATA, 'chinook', name);
  const folder = userProject();
  const result = stagekit(folder, 'import', source, '--out', 'shop');
  expect(result).toMatchObject({ instances: 6892, links: 8715 });
  const shop = join(folder, 'shop');
  expect(typeErrors(shop, ['models.ts'])).toBe('');
  expect(readFileSync(join(shop, 'models.ts'), 'utf8').match(/t\.refs?\(/g)).toHaveLength(10);
  stagekit(shop, 'backup', 'data.json');
  const { instances } = JSON.parse(readFileSync(join(shop, 'data.json'), 'utf8'));
  expect(instances).toEqual(expectedRecords(read(source), money));
});

test('an installed copy can be depended on by path, which makes npm run its prepare script', () => {
  const at = scratchFolder();
  const { scripts } = readManifest(root);
  expect(spawnSync(scripts.prepare, { cwd: at(), shell: true }).status).toBe(0);
});
