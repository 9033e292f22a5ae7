// Serves the page, signing in, and under /api the part of the stage that each user may read.
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Stage } from 'stagekit';
import { jwt, serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import * as models from '../models.js';
import { pages } from './pages.js';
import { rules } from './rules.js';
import { addSampleData } from './sample-data.js';
import { signInRoute } from './sign-in.js';

const { PORT = '4200', DATA = fileURLToPath(new URL('../out', import.meta.url)) } = process.env;

mkdirSync(DATA, { recursive: true });
const secretFile = join(DATA, 'secret');
if (!existsSync(secretFile))
  writeFileSync(secretFile, randomBytes(32).toString('hex'), { mode: 0o600 });
const secret = readFileSync(secretFile, 'utf8');

const stage = await Stage.open(models, { backRepo: sqlite(join(DATA, 'tracker.db')) });
if (stage.revision === 0) await addSampleData(stage);

const { url } = await serve(stage, {
  ...rules,
  port: Number(PORT),
  auth: jwt({ secret }),
  fallback: signInRoute(stage, secret).route('/', pages).fetch,
});
console.log(`Open ${url} and pick a sample account. Be someone else in a private window.`);
