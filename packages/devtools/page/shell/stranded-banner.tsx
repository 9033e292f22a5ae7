import { AlertIcon } from '@primer/octicons-react';
import { ConflictError, countChanges } from '@stagekit/core';
import type { ReactElement } from 'react';
import { lineName } from '../branches/names.js';
import { Button } from '../parts/button.js';
import { saveFile } from '../parts/save-file.js';
import { messageOf } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useStore } from '../session/store.js';
import { askBeforeLosing } from '../session/unsaved.js';
import { stranded } from './carried-edits.js';

/** Offers the edits that a reload could not stage again as a file, until they are discarded. */
export function StrandedBanners(): ReactElement[] {
  return useStore(stranded).map((edits, at) => {
    const { branch, changes, error } = edits;
    const name = `your ${counted(countChanges(changes), 'change')} to ${lineName(branch)}`;
    const reason =
      error instanceof ConflictError
        ? 'Another commit has changed the same values.'
        : messageOf(error);
    const download = (): void =>
      saveFile('edits.json', new Blob([JSON.stringify(changes, null, 2)]));
    const discard = (): void => stranded.set(stranded.value.filter((each) => each !== edits));
    return (
      // A banner holds no state.
      <div key={at} className="banner danger" role="alert">
        <AlertIcon />
        <p>
          The page could not stage {name} again. {reason}
        </p>
        <Button onClick={download}>Download</Button>
        <Button onClick={() => askBeforeLosing([name], discard)}>Discard…</Button>
      </div>
    );
  });
}
