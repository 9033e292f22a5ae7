import type { InstanceRecord } from '@stagekit/core';
import type { Contents } from '../format.js';
import { FORMAT_VERSION } from '../stored/version.js';
import { valueCheck } from './value-count.js';

const BATCH = 4000;

/** One call for many instances is much quicker than one for each, so lines are broken afterwards. */
function linesOf(records: readonly InstanceRecord[]): string {
  const entries = records.map(({ model, id, values }) => ({ model, id, values }));
  const text = JSON.stringify(entries).slice(1, -1);
  const lines = text.replaceAll('}},{"model":', '}},\n{"model":');
  // A nested value can look like the start of an instance.
  const isExact = lines.length - text.length === entries.length - 1;
  return isExact ? lines : entries.map((entry) => JSON.stringify(entry)).join(',\n');
}

/** The text of a JSON backup in pieces, with a line for each instance. */
export function* writeJson(path: string, { records }: Contents): Generator<string> {
  const check = valueCheck(path);
  let before = `{"stagekit":${FORMAT_VERSION},"instances":[\n`;
  for (let at = 0; at === 0 || at < records.length; at += BATCH) {
    const chunk = before + linesOf(records.slice(at, at + BATCH));
    check(chunk);
    yield chunk;
    before = ',\n';
  }
  yield '\n]}\n';
}
