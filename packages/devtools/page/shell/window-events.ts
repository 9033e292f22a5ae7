import { useLayoutEffect } from 'react';
import { upload } from '../backups/upload.js';
import { onCommitKeys } from '../changes/commit.js';
import { navigate } from '../session/place.js';
import type { Session } from '../session/session.js';
import { onKey } from './shortcuts.js';

/** Shortcuts, and files dropped anywhere. */
export function useWindowEvents(session: Session): void {
  // Before the first paint, since a file that is dropped unheard takes the place of the page.
  useLayoutEffect(() => {
    const abort = new AbortController();
    const on = <Name extends keyof WindowEventMap>(
      name: Name,
      listener: (event: WindowEventMap[Name]) => unknown,
    ): void => addEventListener(name, listener, { signal: abort.signal });
    const hasFiles = (event: DragEvent): boolean =>
      !session.readOnly && event.dataTransfer?.types.includes('Files') === true;

    // Captured, so that no control takes it for a plain Enter.
    addEventListener('keydown', (event) => onCommitKeys(event, session), {
      capture: true,
      signal: abort.signal,
    });
    on('keydown', (event) => onKey(event, session));
    on('dragover', (event) => hasFiles(event) && event.preventDefault());
    on('drop', (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      upload.set([...(event.dataTransfer?.files ?? [])]);
      navigate('/backups');
    });
    return () => abort.abort();
  }, [session]);
}
