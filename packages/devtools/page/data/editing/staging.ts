import type { ChangeSet } from '@stagekit/core';
import type { Answer, Edit } from '../../../src/shared/questions.js';
import { amount } from '../../parts/wording.js';
import { askAbout } from '../../session/answers.js';
import { holding, keysIn } from '../../session/loading.js';
import type { Session } from '../../session/session.js';

/** The most cells that one copy, paste or update may have. */
export const MOST_CELLS = 50_000;

let last: Promise<unknown> = Promise.resolve();

/** Refuses more cells than the page takes at once. */
export function checkSize(cells: number, advice: string): void {
  if (cells <= MOST_CELLS) return;
  throw new Error(
    `These are ${amount(cells)} cells, and the most is ${amount(MOST_CELLS)}. ${advice}`,
  );
}

/**
 * Has the host judge some cells, and stages all of them as one undo step, or none. Edits take turns,
 * so each is judged with those before it. Nothing is staged unless `agrees` does.
 */
export function stageCells(
  session: Session,
  edit: Edit,
  agrees: (changes: ChangeSet) => boolean = () => true,
): Promise<Answer<'edit'>> {
  const { stage } = session;
  const outcome = last.then(async () => {
    const answer = await askAbout(session, stage, 'edit', edit);
    const { changes } = answer;
    if (changes && agrees(changes))
      await holding(stage, keysIn(changes), () => stage.apply(changes));
    return answer;
  });
  // The caller hears of a failure, and the next edit need not.
  last = outcome.catch(() => {});
  return outcome;
}
