// The program of a subject's process: `subject-process.ts <suite> <row> <label> <file for the figure>`.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { loadSuite, subjectsOf } from './row.js';

assert.match(import.meta.resolve('stagekit'), /\/dist\/core\/index\.js$/);

const [suite = '', name, label = '', output = ''] = process.argv.slice(2);
const row = (await loadSuite(suite)).find((row) => row.name === name);
const subject = row && subjectsOf(row).get(label);
assert(subject, `There is no subject ${label} in a row named ${name}.`);
const found = await subject();
const reading = typeof found === 'number' ? { figure: found } : found;
assert(Number.isFinite(reading.figure), `${label} gave ${reading.figure}.`);
writeFileSync(output, JSON.stringify(reading));
process.exit();
