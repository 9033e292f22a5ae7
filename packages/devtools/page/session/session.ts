import { Stage, type UndoStack, type Unsubscribe, undoStack } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { type Connection, http } from '@stagekit/server/http';
import { createContext, use } from 'react';
import type { Setup } from '../../src/shared/protocol.js';
import { EventLog } from './event-log.js';
import { followOnRequest } from './following.js';
import { baseOf } from './host.js';
import { type Shape, shapesOf } from './models.js';

/** All that the page holds for the main line or for one branch. It lasts as long as the page. */
export interface Session extends Setup {
  /** It is `undefined` on the main line. */
  readonly branch: string | undefined;
  readonly shapes: ReadonlyMap<string, Shape>;
  /** The present stage. Under `?at=`, `useStage()` gives a past one instead. */
  readonly stage: Stage;
  readonly undo: UndoStack;
  readonly connection: Connection;
  readonly log: EventLog;
  /** Takes in others' commits as they happen, until the function that it gives is called. */
  follow(): Unsubscribe;
}

const RETRY_MS = 5000;

export const SessionContext = createContext<Session | undefined>(undefined);

/** Opens a live stage of the page's own, which holds only what the views load. */
export async function openSession(setup: Setup, branch: string | undefined): Promise<Session> {
  const shapes = shapesOf(setup.models);
  const models = Object.fromEntries([...shapes].map(([name, shape]) => [name, shape.modelClass]));
  const backRepo = http(`${baseOf(branch)}/api`, { retryFor: RETRY_MS });
  const follow = followOnRequest(backRepo);
  const stage: Stage = await Stage.open(models, { backRepo, live: true, partial: true });
  // A program's own edits are those of the main line.
  const attached = setup.attached && branch === undefined;
  const log = new EventLog(stage);
  const { connection } = backRepo;
  return {
    ...setup,
    attached,
    branch,
    shapes,
    stage,
    undo: undoStack(stage),
    connection,
    log,
    follow,
  };
}

export function useSession(): Session {
  return use(SessionContext) as Session;
}

/** The model with a stored name that came from the metadata. */
export function useShape(name: string | undefined): Shape {
  return useSession().shapes.get(name ?? '') as Shape;
}

/** Whether the stage in view can be edited. */
export function useEditable(): boolean {
  const { stage, readOnly } = useSession();
  return useStage() === stage && !readOnly;
}
