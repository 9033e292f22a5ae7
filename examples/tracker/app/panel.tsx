import { XIcon } from '@primer/octicons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLocation } from 'wouter';
import { Loading } from './loading.js';

/** A sheet over the board, which goes back to the board when it is closed. */
export function Panel({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [, navigate] = useLocation();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      className="panel"
      aria-label={title}
      closedby="any"
      onClose={() => navigate('/')}
    >
      <button
        type="button"
        className="icon close"
        aria-label="Close"
        onClick={() => dialog.current?.close()}
      >
        <XIcon />
      </button>
      <Loading>{children}</Loading>
    </dialog>
  );
}
