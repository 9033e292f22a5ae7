import { AlertIcon, SyncIcon } from '@primer/octicons-react';
import { type ReactElement, useEffect, useState } from 'react';
import { HOST_PATH, type ModelsState } from '../../src/shared/protocol.js';
import { Button } from '../parts/button.js';
import { attempt } from '../parts/toasts.js';
import { useSession } from '../session/session.js';
import { settle } from '../session/unsaved.js';
import { reloadWithEdits } from './carried-edits.js';
import { holdsWork } from './held-work.js';

const POLL_MS = 500;

/** Nothing, while the host is away. The banner of the connection says that. */
async function stateOfModels(): Promise<ModelsState | undefined> {
  try {
    return (await (await fetch(`${HOST_PATH}/models`, { method: 'POST' })).json()).value;
  } catch {
    return undefined;
  }
}

/** A field that is being typed in comes first, because settling would stage half of its value. */
function mustWait(typedIn: EventTarget | null): boolean {
  const field = document.activeElement;
  const isTyping = field === typedIn && field?.matches(':not([type=search], [type=checkbox])');
  return isTyping || settle().length > 0 || holdsWork();
}

/** Follows the models of `stagekit dev`. The page reloads as soon as that would lose nothing. */
export function ModelsBanner(): ReactElement {
  const { edition } = useSession();
  const [problem, setProblem] = useState<string | null>(null);
  const [isBehind, setBehind] = useState(false);
  useEffect(() => {
    if (edition === undefined) return;
    const abort = new AbortController();
    let typedIn: EventTarget | null = null;
    const listening = { signal: abort.signal, capture: true };
    addEventListener('input', ({ target }) => (typedIn = target), listening);
    const poll = async (): Promise<void> => {
      const state = document.hidden ? undefined : await stateOfModels();
      if (abort.signal.aborted) return;
      if (state) {
        const hasChanged = state.edition !== edition;
        if (hasChanged && !mustWait(typedIn)) return location.reload();
        setProblem(state.problem);
        setBehind(hasChanged);
      }
      setTimeout(poll, POLL_MS);
    };
    void poll();
    return () => abort.abort();
  }, [edition]);
  return (
    <>
      {problem !== null && (
        <div className="banner danger" role="alert">
          <AlertIcon />
          <p style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>{problem}</p>
        </div>
      )}
      {isBehind && (
        <div className="banner" role="status">
          <SyncIcon />
          <p>The models have changed. Reload keeps your staged edits.</p>
          <Button onClick={() => attempt(reloadWithEdits)}>Reload</Button>
        </div>
      )}
    </>
  );
}
