import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Stage, ValidationError } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { sqlite } from 'stagekit/sqlite';
import * as models from './models.js';
import { Continent, Country, Language } from './models.js';
import { seed } from './seed.js';

// Each run starts from nothing, and leaves its files for you to look at.
const folder = relative('.', fileURLToPath(new URL('out', import.meta.url)));
const database = `${folder}/countries.db`;
const code = `${folder}/countries.ts`;
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);

console.log('1. Stage the world, and commit it to SQLite');
const stage = await Stage.open(models, { backRepo: sqlite(database) });
seed(stage);
for (const Model of [Continent, Language, Country]) {
  console.log(`   ${Model.modelName}: ${stage.count(Model)}`);
}
await stage.commit({ message: 'Add the world' });
console.log(`   ${database} is at revision ${stage.revision}`);

console.log('\n2. Listen by path, and edit ordinary objects');
stage.on('change', 'Country.capital.*', (e) => {
  console.log(`   ${e.instance.name}, ${e.path}: ${e.oldValue} -> ${e.newValue}`);
});
stage.on('push', 'Country.languages', (e) => {
  console.log(`   ${e.instance.name} now lists ${e.instance.languages.length} languages`);
});
const switzerland = stage.get(Country, 'CH');
const romansh = stage.find(Language, { nativeName: 'Rumantsch' });
assert(switzerland?.capital && romansh);
switzerland.capital.population = 135_000;
switzerland.languages.push(romansh);
try {
  switzerland.currencies.push('francs');
} catch (error) {
  if (!(error instanceof ValidationError)) throw error;
  console.log(`   Refused: ${error.message}`);
}

console.log('\n3. See the status, and commit only what changed');
for (const { model, id, fields } of stage.status().updated) {
  for (const [field, { oldValue, newValue }] of Object.entries(fields)) {
    const [from, to] = [JSON.stringify(oldValue), JSON.stringify(newValue)];
    console.log(`   ${model} ${id}, ${field}: ${from} -> ${to}`);
  }
}
await stage.commit({ message: 'Update Switzerland' });
await stage.close();

console.log('\n4. Reopen the file, read its log, and walk a reverse map');
const reopened = await Stage.open(models, { backRepo: sqlite(database) });
for (const { revision, message } of await reopened.log()) {
  console.log(`   Revision ${revision}: ${message}`);
}
for (const id of ['it', 'rm']) {
  const language = reopened.get(Language, id);
  assert(language);
  const names = language.countries.map((country) => country.name);
  console.log(`   ${language.name} is spoken in ${names.join(', ')}`);
}

console.log('\n5. Back up as code, and restore into an empty stage');
await backup(reopened, code, { models: '../models.js' });
await reopened.close();
const restored = await Stage.open(models);
await restore(restored, code);
console.log(`   ${restored.status().added.length} instances came back from ${code}`);
console.log(`   Bern's population is still ${restored.get(Country, 'CH')?.capital?.population}`);
await restored.close();
