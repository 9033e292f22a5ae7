import { Stage, type UndoStack, undoStack } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { type Connection, http } from '@stagekit/server/http';
import { createContext, use } from 'react';
import type { Setup } from '../../src/shared/protocol.js';
import { EventLog } from './event-log.js';
import { type Shape, shapesOf } from './models.js';

/** All that lasts as long as the page. */
export interface Session extends Setup {
  readonly shapes: ReadonlyMap<string, Shape>;
  /** The present stage. Under `?at=`, `useStage()` gives a past one instead. */
  readonly stage: Stage;
  readonly undo: UndoStack;
  readonly connection: Connection;
  readonly log: EventLog;
}

const RETRY_MS = 5000;

export const SessionContext = createContext<Session | undefined>(undefined);

/** Opens a live stage of the page's own, which holds only what the views load. */
export async function openSession(setup: Setup): Promise<Session> {
  const shapes = shapesOf(setup.models);
  const models = Object.fromEntries([...shapes].map(([name, shape]) => [name, shape.modelClass]));
  const backRepo = http('/api', { retryFor: RETRY_MS });
  const stage: Stage = await Stage.open(models, { backRepo, live: true, partial: true });
  const log = new EventLog(stage);
  return { ...setup, shapes, stage, undo: undoStack(stage), connection: backRepo.connection, log };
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
