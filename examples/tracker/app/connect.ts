// Opens the page's one stage, which keeps a copy on this device and commits whatever is edited on
// it. No component commits.
import { createContext, use, useSyncExternalStore } from 'react';
import { type AutoCommit, autoCommit, Stage, type UndoStack, undoStack } from 'stagekit';
import { type HttpBackRepo, http } from 'stagekit/http';
import { indexedDb } from 'stagekit/indexeddb';
import * as models from '../models.js';
import { databaseOf, type Session } from './session.js';

export interface Connected {
  readonly stage: Stage;
  readonly saving: AutoCommit;
  readonly history: UndoStack;
  readonly connection: HttpBackRepo['connection'];
}

export async function connect(session: Session): Promise<Connected> {
  const backRepo = http('/api', {
    headers: { Authorization: `Bearer ${session.token}` },
    // A view that is not on this device should say so at once. `autoCommit` keeps trying by itself.
    retryFor: 0,
  });
  const local = indexedDb(databaseOf(session));
  const stage = await Stage.open(models, { backRepo, local, partial: true, live: true });
  const { connection } = backRepo;
  return { stage, connection, saving: autoCommit(stage), history: undoStack(stage) };
}

export const ConnectedContext = createContext<Connected | null>(null);

export function useConnected(): Connected {
  const connected = use(ConnectedContext);
  if (!connected) throw new Error('Render this inside <ConnectedContext>.');
  return connected;
}

export function useConnection(): Connected['connection']['value'] {
  const { connection } = useConnected();
  return useSyncExternalStore(connection.subscribe, () => connection.value);
}
