import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { BackRepoError, model } from '@stagekit/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkPairing } from '../src/pairing.js';
import { open, scratchFile } from './scratch.js';

test.for([
  ['13.0.1', '20.19.0', 12],
  ['13.0.1', '21.7.3', 12],
  ['13.0.1', '22.0.0', 12],
  ['13.2.0', '22.13.1', 12],
  ['13.2.0', '23.5.0', 12],
  ['12.4.1', '24.19.0', 13],
  ['12.4.1', '24.21.0', 13],
])('better-sqlite3 %s on Node %s is refused in favour of %i', ([driver, node, wanted]) => {
  expect(() => checkPairing(driver, node)).toThrow(`Install better-sqlite3@${wanted}`);
});

test.for([
  ['12.4.1', '20.19.0'],
  ['12.4.1', '22.21.0'],
  ['12.4.1', '24.4.0'],
  ['12.4.1', '22.13.1'],
  ['13.0.1', '22.14.0'],
  ['13.0.1', '23.6.0'],
  ['13.0.1', '24.0.0'],
  ['13.0.1', '24.21.0'],
  ['', '20.19.0'],
])('better-sqlite3 "%s" on Node %s is let through', ([driver, node]) => {
  expect(() => checkPairing(driver, node)).not.toThrow();
});

test('opening checks the installed version before it touches the file', async () => {
  const { version } = createRequire(import.meta.url)('better-sqlite3/package.json');
  const node = version.startsWith('12.') ? '24.21.0' : '20.19.0';
  const spy = vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, node });
  onTestFinished(() => spy.mockRestore());
  const file = scratchFile();
  await expect(open({ A: model('A', {}) }, file)).rejects.toThrow(BackRepoError);
  expect(existsSync(file)).toBe(false);
});
