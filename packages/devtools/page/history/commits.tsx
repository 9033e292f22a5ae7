import type { Commit } from '@stagekit/core';
import { useWatch } from '@stagekit/react';
import { type ReactElement, type ReactNode, useCallback, useState } from 'react';
import { Button } from '../parts/button.js';
import { ago } from '../parts/wording.js';
import { type Loaded, useLoaded } from '../session/derived.js';
import { useSession } from '../session/session.js';

/** The latest commits, of the stage or of one instance, and the button that loads older ones. */
export function useCommits(
  page: number,
  model?: string,
  id?: string,
): Loaded<Commit[]> & { more: ReactNode } {
  const { stage } = useSession();
  const before = useWatch(() => stage.revision) + 1;
  const [limit, setLimit] = useState(page);
  const load = useCallback(() => {
    const instance = model === undefined || id === undefined ? undefined : { model, id };
    return stage.log({ instance, before, limit });
  }, [stage, model, id, before, limit]);
  const loaded = useLoaded(load);
  const more = loaded.value?.length === limit && (
    <Button tone="quiet" onClick={() => setLimit(limit + page)}>
      Show older commits
    </Button>
  );
  return { ...loaded, more };
}

/** A commit's revision, author and time. */
export function Byline({ commit: { revision, author, time } }: { commit: Commit }): ReactElement {
  return (
    <span className="byline">
      <code>#{revision}</code>
      {author && <span>{author}</span>}
      <time dateTime={time.toISOString()} title={time.toLocaleString()}>
        {ago(time)}
      </time>
    </span>
  );
}
