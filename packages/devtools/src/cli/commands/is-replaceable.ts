import { createReadStream, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { IntegrityError, Stage, StageError, ValidationError } from '@stagekit/core';
import { restoreFrom } from '../backup-files.js';
import { withStage } from '../open-stage.js';

const HEAD_BYTES = 65_536;
const JSON_START = '{"stagekit":1,"instances":[';
const CODE_START = /^export default \(\) => \[/m;
const CODE_LINE =
  /^(import \{.*\} from .*;|export default \(\) => \[(\];)?| {2}new \S+\(\{ id: .*\}\),|\];|)$/s;

/** Whether the start of a file has nothing but what `backup` writes. Its last line may be cut. */
function isAsWritten(head: string, isWhole: boolean): boolean {
  if (head.startsWith(JSON_START)) return true;
  const lines = head.split(/\r?\n/).slice(0, isWhole ? undefined : -1);
  return CODE_START.test(head) && lines.every((line) => CODE_LINE.test(line));
}

/**
 * Whether a backup to `path` would replace nothing but an earlier backup. Folders count as such,
 * since `backup` itself spares the other files in them.
 */
export async function isReplaceable(path: string, models: Stage['models']): Promise<boolean> {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file?.isFile() || file.size === 0) return true;
  // This spares most backups a full read, and knows those of models that have changed since.
  const head = await text(createReadStream(path, { end: HEAD_BYTES }));
  if (isAsWritten(head, file.size <= HEAD_BYTES)) return true;
  try {
    await withStage(Stage.open(models), (scratch) => restoreFrom(scratch, path));
    return true;
  } catch (error) {
    if (!(error instanceof StageError)) throw error;
    // Only a file that was read as a backup gets as far as having its data refused.
    return error instanceof ValidationError || error instanceof IntegrityError;
  }
}
