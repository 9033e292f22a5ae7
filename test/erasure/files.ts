import { spawnSync } from 'node:child_process';
import { SECRET } from './models.js';

// Closing a file drops this process's locks on it, so another process reads the bytes.
const SEARCH = `const { existsSync, readFileSync } = require('node:fs');
  const has = (path) => existsSync(path) && readFileSync(path).includes('${SECRET}');
  process.stdout.write(String(has(process.argv[1]) || has(process.argv[1] + '-wal')));`;

/** Whether a SQLite file or its WAL has any value of Ada. */
export const hasSecret = (file) =>
  JSON.parse(spawnSync(process.execPath, ['-e', SEARCH, file]).stdout);
