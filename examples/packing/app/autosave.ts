import { BackRepoError, type Stage } from 'stagekit';

const RETRY_MS = 1000;

/** Commits each edit. Where two people change one field, the later to arrive wins. */
export function autosave(stage: Stage): void {
  let retry: ReturnType<typeof setTimeout> | undefined;

  async function save(): Promise<void> {
    try {
      await stage.commit({ onConflict: 'ours' });
    } catch (error) {
      // The edits are still on the stage. A refused one waits there to be mended or undone.
      clearTimeout(retry);
      if (error instanceof BackRepoError) retry = setTimeout(save, RETRY_MS);
      else alert(`Your changes are not saved. ${(error as Error).message}`);
    }
  }

  stage.on('update', ({ origin }) => {
    if (origin === 'local' || origin === 'undo') void save();
  });
  addEventListener('beforeunload', (event) => {
    if (stage.isDirty()) event.preventDefault();
  });
}
