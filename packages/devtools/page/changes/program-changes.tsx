import { countChanges } from '@stagekit/core';
import { type ReactElement, useEffect, useState } from 'react';
import type { ProgramStatus } from '../../src/shared/protocol.js';
import { amount } from '../parts/wording.js';
import { ask } from '../session/host.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { Diff } from './diff.js';

const POLL_MS = 500;

/** It is polled, since a browser allows a host few streams, and all its tabs share them. */
function useProgramStatus(): ProgramStatus | undefined {
  const isOnline = useStore(useSession().connection) === 'online';
  const [status, setStatus] = useState<ProgramStatus>();
  useEffect(() => {
    let isActive = isOnline;
    let edition = 0;
    const poll = async (): Promise<void> => {
      if (!isActive) return;
      // A host that is away is reported by the connection's banner.
      const news = await ask<ProgramStatus | null>('status', { edition: `${edition}` }).catch(
        () => null,
      );
      if (news) setStatus(news);
      edition = news?.edition ?? edition;
      setTimeout(poll, POLL_MS);
    };
    void poll();
    return () => {
      isActive = false;
    };
  }, [isOnline]);
  return status;
}

/** What the attached program has edited and not committed. */
export function ProgramChanges(): ReactElement | null {
  const status = useProgramStatus();
  if (!status) return null;
  const { total, changes } = status;
  const shown = countChanges(changes);
  return (
    <section className="stack" aria-label="In the program">
      <h2 className="section-title">In the program</h2>
      <p className="muted">
        {total === 0
          ? 'The program has no uncommitted changes.'
          : 'The program has not committed these. Only it can commit or discard them.'}
        {shown < total && ` These are the first ${amount(shown)} of ${amount(total)}.`}
      </p>
      <Diff changes={changes} />
    </section>
  );
}
