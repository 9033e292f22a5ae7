import { copyFileSync } from 'node:fs';
import { Stage } from 'stagekit';
import { codeFile, restore } from 'stagekit/backup';
import { describe, expect, test } from 'vitest';
import { contentsOf } from '../support/contents.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { releases } from './releases.js';
import { keptReadings } from './stored.js';

for (const release of releases) {
  const models = await release.load('program/models.ts');
  const kept = keptReadings(release, 'backups');
  const contentsIn = (name) => contentsOf({ records: () => JSON.parse(kept[name]) });

  describe(`a backup of ${release.version}`, () => {
    test.for(Object.keys(kept))('restores from %s', async (name) => {
      const stage = await Stage.open(models);
      await restore(stage, release.path(`stored/backups/${name}`));
      expect(JSON.stringify(stage.records())).toBe(kept[name]);
    });

    test.for(['data.ts', 'data.js'])('can be imported from %s', async (name) => {
      const stage = await Stage.open(models);
      stage.replace((await release.load(`stored/backups/${name}`)).default());
      expect(contentsOf(stage)).toEqual(contentsIn(name));
    });

    test('opens as a back repo', async () => {
      const file = scratchFolder()('data.ts');
      copyFileSync(release.path('stored/backups/data.ts'), file);
      const stage = await Stage.open(models, { backRepo: codeFile(file) });
      expect(contentsOf(stage)).toEqual(contentsIn('data.ts'));
      await stage.close();
    });
  });
}
