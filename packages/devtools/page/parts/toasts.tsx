import { AlertIcon, CheckCircleIcon, XIcon } from '@primer/octicons-react';
import type { ReactElement } from 'react';
import { Store, useStore } from '../session/store.js';
import { withControls } from './advice.js';
import { Button } from './button.js';

interface Toast {
  readonly text: string;
  readonly tone: 'good' | 'danger';
}

const SHOWN_MS = 4000;
const latest = new Store<Toast | undefined>(undefined);

export function messageOf(error: unknown): string {
  return withControls(error instanceof Error ? error.message : String(error));
}

/** Says for a moment that something worked. */
export function announce(text: string): void {
  const toast: Toast = { text, tone: 'good' };
  latest.set(toast);
  setTimeout(() => latest.value === toast && latest.set(undefined), SHOWN_MS);
}

/** Says why something failed, until that is dismissed. */
export function complain(error: unknown): void {
  latest.set({ text: messageOf(error), tone: 'danger' });
}

/** Runs an action, and complains if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    complain(error);
  }
}

export function Toasts(): ReactElement {
  const toast = useStore(latest);
  return (
    <div className="toasts" role="status">
      {toast && (
        <div className={`toast ${toast.tone}`}>
          {toast.tone === 'good' ? <CheckCircleIcon /> : <AlertIcon />}
          <p>{toast.text}</p>
          <Button icon={XIcon} label="Dismiss" onClick={() => latest.set(undefined)} />
        </div>
      )}
    </div>
  );
}
