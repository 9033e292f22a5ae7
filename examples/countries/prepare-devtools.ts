// Makes a database with a little history, for `stagekit dev` to open. One that exists is kept.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import * as models from './models.js';
import { Country, Language } from './models.js';
import { seed } from './seed.js';

const folder = fileURLToPath(new URL('out', import.meta.url));
mkdirSync(folder, { recursive: true });
const stage = await Stage.open(models, { backRepo: sqlite(`${folder}/world.db`) });

if (stage.revision === 0) {
  seed(stage);
  await stage.commit({ message: 'Add the world' });

  const switzerland = stage.get(Country, 'CH');
  const romansh = stage.get(Language, 'rm');
  assert(switzerland?.capital && romansh);
  switzerland.languages.push(romansh);
  await stage.commit({ message: 'Add Romansh to Switzerland' });

  switzerland.capital.population = 135_000;
  await stage.commit({ message: 'Add the population of Bern' });
}
await stage.close();
