import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findChromium } from './support/find-chromium.js';
import { scratchFolder } from './support/scratch-folder.js';

test('the setting comes before the PATH, and a wrong one is refused', async () => {
  const path = scratchFolder();
  const onPath = path(process.platform === 'win32' ? 'chromium.exe' : 'chromium');
  for (const file of [onPath, path('mine')]) writeFileSync(file, '');
  const find = (STAGEKIT_CHROMIUM) => findChromium({ PATH: path(), STAGEKIT_CHROMIUM });

  expect(await find(undefined)).toEqual({ executablePath: onPath });
  expect(await find(path('mine'))).toEqual({ executablePath: path('mine') });
  await expect(find(path('gone'))).rejects.toThrow('does not exist');
});
