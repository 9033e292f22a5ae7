// Opens the page's one stage, and commits whatever is edited on it. No component commits.
import { BackRepoError, Stage, type UndoStack, undoStack } from 'stagekit';
import { type HttpBackRepo, http } from 'stagekit/http';
import * as models from '../models.js';
import type { Session } from './session.js';

export interface Connected {
  readonly stage: Stage;
  readonly history: UndoStack;
  readonly connection: HttpBackRepo['connection'];
}

const RETRY_MS = 2000;

export async function connect(
  { token }: Session,
  onError: (message: string) => void,
): Promise<Connected> {
  const backRepo = http('/api', { headers: { Authorization: `Bearer ${token}` } });
  const stage = await Stage.open(models, { backRepo, partial: true, live: true });
  let retry: ReturnType<typeof setTimeout> | undefined;

  async function save(): Promise<void> {
    try {
      await stage.commit({ onConflict: 'ours' });
    } catch (error) {
      clearTimeout(retry);
      if (error instanceof BackRepoError) retry = setTimeout(save, RETRY_MS);
      else {
        stage.discard();
        onError(`Your change was not saved. ${(error as Error).message}`);
      }
    }
  }

  stage.on('update', ({ origin }) => {
    if (origin === 'local' || origin === 'undo') void save();
  });
  stage.on('error', (error) => onError((error as Error).message));
  addEventListener('beforeunload', (event) => {
    if (stage.isDirty()) event.preventDefault();
  });
  return { stage, history: undoStack(stage), connection: backRepo.connection };
}
