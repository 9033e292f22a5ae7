import { erase, Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { ADA, models } from './models.js';

// Erases Ada, and is killed as it comes to the first statement after one that matches.
const [file, pattern] = process.argv.slice(2);
let state = 'opening';
const onStatement = (text) => {
  if (state === 'doomed') process.kill(process.pid, 'SIGKILL');
  if (state === 'erasing' && new RegExp(pattern).test(text)) state = 'doomed';
};
const stage = await Stage.open(models, { backRepo: sqlite(file, { onStatement }) });
state = 'erasing';
await erase(stage, ADA);
