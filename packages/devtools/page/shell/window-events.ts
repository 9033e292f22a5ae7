import { useEffect } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { isMessageTyped, onCommitKeys } from '../changes/commit.js';
import { attempt } from '../parts/toasts.js';
import { adjust } from '../session/place.js';
import type { Session } from '../session/session.js';
import { Store } from '../session/store.js';

/** The files that were last dropped on the page, or chosen. */
export const upload = new Store<readonly File[]>([]);

function onKey(event: KeyboardEvent, { undo }: Session): void {
  if (event.defaultPrevented || document.querySelector('dialog[open], :popover-open')) return;
  const target = event.target as HTMLElement;
  if (event.key === 'Escape' && !target.matches('[type=search]')) {
    // The same key press must not also dismiss the question that closing may raise.
    event.preventDefault();
    adjust({ open: undefined });
  }
  if (target.matches('textarea, select, input:not([type=checkbox], [type=radio])')) return;
  if (event.key === '/') document.querySelector<HTMLElement>('[type=search]')?.focus();
  else if (event.key.toLowerCase() === 'z' && (event.ctrlKey || event.metaKey)) {
    void attempt(() => (event.shiftKey ? undo.redo() : undo.undo()));
  } else return;
  event.preventDefault();
}

/** Shortcuts, files dropped anywhere, and a warning before uncommitted edits are lost. */
export function useWindowEvents(session: Session): void {
  useEffect(() => {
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
    on(
      'beforeunload',
      (event) => (session.stage.isDirty() || isMessageTyped()) && event.preventDefault(),
    );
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
