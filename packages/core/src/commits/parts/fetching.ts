import type { BackRepo } from '../../records/back-repo.js';
import type { Selected } from '../../records/selecting/ask.js';
import { StageError } from '../../schema/errors.js';
import { guarded } from '../guarded.js';
import type { Holding } from './holding.js';
import type { Picture } from './picture.js';
import type { Need } from './reaching.js';
import type { Surveyor } from './survey.js';

const MOST_ASKS_AT_ONCE = 16;
/** Asking the same again would be refused again. */
const REFUSALS = ['LIMIT', 'ACCESS', 'FORMAT', 'VALIDATION'];

/** Thrown when the back repo can no longer answer as of the picture's commit. */
export class Adrift {}

/** What each surveyor came to: a holding, or the back repo's refusal. */
export type Findings<Key> = Map<Key, Holding | StageError>;

/** Fetches what surveyors need, in as few requests as it can, until each has come to something. */
export async function complete<Key>(
  backRepo: BackRepo,
  picture: Picture,
  surveyors: ReadonlyMap<Key, Surveyor>,
  show: (answer: Selected) => void,
): Promise<Findings<Key>> {
  const refused = new Map<Key, StageError>();

  const fetch = async (needs: readonly (readonly [Key, Need])[]): Promise<void> => {
    try {
      const request = { base: picture.base, asks: needs.map(([, { ask }]) => ask) };
      const answer = await guarded('select', async () => backRepo.select?.(request));
      if (typeof answer !== 'object') throw new Adrift();
      show(answer);
      picture.look();
      for (const [at, [, need]] of needs.entries()) need.learn(answer.picked[at] ?? []);
    } catch (error) {
      const [first, second] = needs;
      if (!first || !(error instanceof StageError && REFUSALS.includes(error.code))) throw error;
      if (!second) refused.set(first[0], error);
      else for (const need of needs) await fetch([need]);
    }
  };

  // The last round is one in which nothing is fetched, so all findings are of the same moment.
  for (;;) {
    picture.look();
    const findings: Findings<Key> = new Map(refused);
    const needs: [Key, Need][] = [];
    for (const [key, surveyor] of surveyors) {
      if (refused.has(key)) continue;
      const found = surveyor.step();
      if (!Array.isArray(found)) findings.set(key, found);
      else for (const need of found) needs.push([key, need]);
    }
    if (needs.length === 0 && picture.base) return findings;
    do await fetch(needs.splice(0, MOST_ASKS_AT_ONCE));
    while (needs.length > 0);
  }
}
