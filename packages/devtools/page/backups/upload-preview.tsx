import { CheckCircleIcon, FileIcon, InfoIcon, XIcon } from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import { type ReactElement, useCallback, useState } from 'react';
import type { Preview } from '../../src/shared/protocol.js';
import { suggestMessage } from '../changes/commit.js';
import { Diff, Tally } from '../changes/diff.js';
import { withControls } from '../parts/advice.js';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { attempt } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useChanges, useLoaded } from '../session/derived.js';
import { ask } from '../session/host.js';
import { holding, keysIn } from '../session/loading.js';
import { navigate } from '../session/place.js';
import { useSession } from '../session/session.js';
import { upload } from './upload.js';
import { type Settings, UploadSettings } from './upload-settings.js';

interface Props {
  readonly files: readonly File[];
}

/** An upload outlasts the view, and so does what was set for it. */
const settingsOf = new WeakMap<readonly File[], Settings>();

const nameOf = (files: readonly File[]): string =>
  files.length === 1 ? (files[0] as File).name : counted(files.length, 'file');

function Outcome({ files, settings }: Props & { settings: Settings }): ReactElement {
  const { stage } = useSession();
  const pending = countChanges(useChanges());
  const load = useCallback(() => {
    const form = new FormData();
    for (const [name, value] of Object.entries(settings)) form.set(name, value);
    for (const file of files) form.append('file', file);
    return ask<Preview>('preview', {}, form);
  }, [files, settings]);
  const { value, error } = useLoaded(load);
  if (!value) return <Pending error={error} />;
  const { changes, notes } = value;
  const count = countChanges(changes);
  const isRestore = settings.mode === 'restore';
  const stageChanges = async (): Promise<void> => {
    await holding(stage, keysIn(changes), () =>
      stage.batch(() => {
        if (isRestore) stage.discard();
        stage.apply(changes);
      }),
    );
    suggestMessage(`${isRestore ? 'Restore' : 'Import'} ${nameOf(files)}`);
    upload.set([]);
    navigate('/changes');
  };
  return (
    <>
      {notes.map((note) => (
        <div key={note} className="callout">
          <InfoIcon />
          <p>{withControls(note)}</p>
        </div>
      ))}
      {count === 0 ? (
        <Empty
          icon={CheckCircleIcon}
          title="Nothing would change"
          text="What is committed already matches the file."
        />
      ) : (
        <div className="callout centred">
          <Tally of={changes} />
          <p>
            Nothing is stored until you commit.
            {isRestore && pending > 0 && (
              <strong> This discards your {counted(pending, 'uncommitted change')}.</strong>
            )}
          </p>
          <Button tone="primary" onClick={() => attempt(stageChanges)}>
            Stage {counted(count, 'change')}
          </Button>
        </div>
      )}
      <Diff changes={changes} />
    </>
  );
}

/** What restoring or importing some files would change, before anything is staged. */
export function UploadPreview({ files }: Props): ReactElement {
  const isTable = files.length === 1 && /\.(csv|tsv|txt|db|sqlite3?)$/i.test(nameOf(files));
  const [settings, setSettings] = useState<Settings>(
    settingsOf.get(files) ?? { mode: isTable ? 'import' : 'restore' },
  );
  settingsOf.set(files, settings);
  return (
    <>
      <div className="panel">
        <header>
          <FileIcon />
          <strong>{nameOf(files)}</strong>
          <span className="spacer" />
          <Button icon={XIcon} label="Choose another file" onClick={() => upload.set([])} />
        </header>
        <UploadSettings settings={settings} onChange={setSettings} />
      </div>
      <Outcome key={JSON.stringify(settings)} files={files} settings={settings} />
    </>
  );
}
