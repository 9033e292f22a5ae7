import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { StageError } from '@stagekit/core';
import type { Command } from 'commander';
import type { Output } from '../output.js';
import { starterCode, starterSettings } from '../starter.js';

/** `stagekit init [dir]` */
export function addInit(program: Command, output: Output): void {
  program
    .command('init')
    .description('start a small project')
    .argument('[dir]', 'its folder', '.')
    .action(async (dir: string) => {
      const isTaken = (name: string): boolean => existsSync(join(dir, name));
      const code = starterCode();
      const taken = Object.keys(code).find(isTaken);
      if (taken) {
        const message = `${join(dir, taken)} exists, and is never overwritten. Name another folder.`;
        throw new StageError('USAGE', message);
      }
      const isNew = !isTaken('package.json');
      const files = Object.entries({ ...code, ...(isNew && starterSettings(dir)) });
      const missing = files.filter(([name]) => !isTaken(name));
      await mkdir(dir, { recursive: true });
      for (const [name, text] of missing) await writeFile(join(dir, name), text, { flag: 'wx' });

      const written = missing.map(([name]) => join(dir, name));
      const next = [
        ...(dir === '.' ? [] : [`cd ${/^[\w./-]+$/.test(dir) ? dir : JSON.stringify(dir)}`]),
        ...(isNew ? ['npm install', 'npm start'] : ['npx tsx main.ts']),
        'npx stagekit log',
      ];
      output.result({ files: written }, [
        `Wrote ${written.join(', ')}. Next:`,
        ...next.map((step) => `  ${step}`),
      ]);
    });
}
