// The one way in which the page commits, by the button or by the keys.
import { BackRepoError, ConflictError } from '@stagekit/core';
import { flushSync } from 'react-dom';
import { draftsSettled } from '../data/editing/drafts.js';
import { announce, complain } from '../parts/toasts.js';
import { ask } from '../session/host.js';
import { navigate } from '../session/place.js';
import type { Session } from '../session/session.js';
import { Store } from '../session/store.js';
import { question, settle, submitAll } from '../session/unsaved.js';

/** The message of the next commit. It outlasts the view in which it is typed. */
export const commitMessage = new Store('');

/** Whether a commit is under way, or why the last one failed. */
export const committing = new Store<{ readonly isBusy?: true; readonly error?: unknown }>({});

export const COMMIT_KEYS = /Mac|iP/.test(navigator.platform) ? '⌘S' : 'Ctrl+S';

let suggested = '';

/** Offers a message for the next commit, unless the person has typed one. */
export function suggestMessage(text: string): void {
  if (isMessageTyped()) return;
  suggested = text;
  commitMessage.set(text);
}

export function isMessageTyped(): boolean {
  return commitMessage.value.trim() !== '' && commitMessage.value !== suggested;
}

/** Sync keeps the cause of a server's own failure from its clients, such as a hook's veto. */
async function causeOf(failure: unknown): Promise<unknown> {
  if (!(failure instanceof BackRepoError)) return failure;
  return (await ask<string | null>('failure').catch(() => null)) ?? failure;
}

async function send({ stage }: Session): Promise<void> {
  const message = commitMessage.value;
  committing.set({ isBusy: true });
  try {
    if (stage.conflicts.length > 0) throw new ConflictError(stage.conflicts);
    const commit = await stage.commit({ message: message.trim() || undefined, author: 'devtools' });
    // What was typed meanwhile is for the next commit.
    if (commit && commitMessage.value === message) commitMessage.set('');
    announce(commit ? `Committed revision ${commit.revision}` : 'There was nothing to commit');
    committing.set({});
  } catch (failure) {
    // Conflicts speak for themselves, where they are resolved.
    const isDisputed = failure instanceof ConflictError && stage.conflicts.length > 0;
    const error = isDisputed ? undefined : await causeOf(failure);
    committing.set({ error });
    if (location.pathname.endsWith('/changes')) return;
    if (isDisputed) navigate('/changes');
    else complain(error);
  }
}

/** Commits, with the field that is being typed in. It asks before it leaves any typing out. */
export async function commit(session: Session): Promise<void> {
  if (committing.value.isBusy || question.value) return;
  const focused = document.activeElement as HTMLElement | null;
  // Leaving a field is what stages its edit.
  flushSync(() => focused?.blur());
  focused?.focus({ preventScroll: true });
  flushSync(submitAll);
  await draftsSettled();
  const left = settle();
  const proceed = (): void => void send(session);
  if (left.length === 0) proceed();
  else if (session.stage.isDirty()) question.set({ about: 'commit', left, proceed });
  else complain(`Nothing was committed. This cannot be staged yet: ${left.join('; ')}.`);
}

/** Ctrl or ⌘ with S or Enter commits. A link keeps its own Ctrl+Enter. */
export function onCommitKeys(event: KeyboardEvent, session: Session): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey, repeat, isComposing } = event;
  if (session.readOnly || !(ctrlKey || metaKey) || shiftKey || altKey || isComposing) return;
  const isEnter = key === 'Enter' && !(event.target instanceof HTMLAnchorElement);
  if (!isEnter && key.toLowerCase() !== 's') return;
  event.preventDefault();
  event.stopPropagation();
  if (!repeat) void commit(session);
}
