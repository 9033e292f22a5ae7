// The main line and each branch that the page has been on keep a session, and so their edits and
// their undo. Only the one in view holds streams, since a browser allows a host six connections.
import { type ChangeSet, countChanges } from '@stagekit/core';
import type { Setup } from '../../src/shared/protocol.js';
import { openSession, type Session } from './session.js';

type Line = string | undefined;

const opening = new Map<Line, Promise<Session>>();
const open = new Map<Line, Session>();

/** The session of a branch or of the main line, which is opened on first use. */
export function sessionOn(setup: Setup, branch: Line): Promise<Session> {
  const known = opening.get(branch);
  if (known) return known;
  const session = openSession(setup, branch);
  opening.set(branch, session);
  session.then(
    (value) => open.set(branch, value),
    () => opening.delete(branch),
  );
  return session;
}

/** How many uncommitted changes the page holds for a branch or for the main line. */
export function uncommittedOn(branch: Line): number {
  const stage = open.get(branch)?.stage;
  return stage?.isDirty() ? countChanges(stage.status()) : 0;
}

/** The branches with uncommitted changes. The main line is `undefined`. */
export function editedBranches(): Line[] {
  return [...open].filter(([, { stage }]) => stage.isDirty()).map(([branch]) => branch);
}

/** The uncommitted changes of each branch that has some. */
export function editsByBranch(): { branch: Line; changes: ChangeSet }[] {
  const edited = [...open].filter(([, { stage }]) => stage.isDirty());
  return edited.map(([branch, { stage }]) => ({ branch, changes: stage.status() }));
}
