import { UndoStack } from '../commits/history/undo-stack.js';
import { knownOptions, wholeNumber } from '../schema/arguments.js';
import { Stage } from './stage.js';

/**
 * Starts recording the local edits of a stage, one step for each operation or batch. It keeps the
 * last `limit` steps, 1,000 by default.
 */
export function undoStack(stage: Stage, options: { readonly limit?: number } = {}): UndoStack {
  const { limit = 1000 } = knownOptions('undoStack', options, ['limit']);
  return new UndoStack(Stage.storeOf(stage), wholeNumber('A limit', limit));
}
