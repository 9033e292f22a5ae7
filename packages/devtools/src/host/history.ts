import { countChanges, type Stage, StageError } from '@stagekit/core';
import { AUTHOR, type Outcome, type Setup } from '../shared/protocol.js';
import { answer, editor, type Routes, vetoed } from './answers.js';
import { summarise } from './summary.js';

function revisionIn(query: URLSearchParams, name: string, stage: Stage): number {
  const text = query.get(name) ?? '';
  if (/^\d+$/.test(text) && Number(text) <= stage.revision) return Number(text);
  throw new StageError(
    'HISTORY',
    `There is no revision "${text}". Choose one from 0 to ${stage.revision}.`,
  );
}

/** Commits the state of revision `to`, provided that `from` is still the latest. */
async function goBack(stage: Stage, query: URLSearchParams): Promise<Outcome> {
  const [from, to] = [revisionIn(query, 'from', stage), revisionIn(query, 'to', stage)];
  const changes = await stage.diff(from, to);
  const message = query.get('message') || `Go back to revision ${to}`;
  const attempt = (draft: Stage): Outcome => {
    if (draft.revision !== from) return 'changed';
    draft.apply(changes);
    return { revision: countChanges(draft.status()) > 0 ? from + 1 : null };
  };
  return stage.transaction(attempt, { message, author: AUTHOR, serializable: true }).catch(vetoed);
}

/** Compares revisions and goes back to one. Either may cover more than a page could hold. */
export function historyRoutes(stage: Stage, setup: Setup): Routes {
  return {
    'POST /compare': (query) =>
      answer(async () => {
        const [from, to] = [revisionIn(query, 'from', stage), revisionIn(query, 'to', stage)];
        return summarise(await stage.diff(from, to));
      }),
    'POST /go-back': (query) => editor(setup)(() => goBack(stage, query)),
  };
}
