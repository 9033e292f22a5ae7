import { CheckCircleIcon, FileIcon, InfoIcon, XIcon } from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import { type ReactElement, useCallback, useState } from 'react';
import { navigate } from 'wouter/use-browser-location';
import type { Preview } from '../../src/shared/protocol.js';
import { commitMessage } from '../changes/commit-box.js';
import { Diff, Tally } from '../changes/diff.js';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { attempt } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useChanges, useLoaded } from '../session/derived.js';
import { ask } from '../session/host.js';
import { holding, keysIn } from '../session/loading.js';
import { useSession } from '../session/session.js';
import { upload } from '../shell/window-events.js';

interface Settings {
  readonly mode: 'restore' | 'import';
  readonly model: string;
  readonly key: string;
  readonly encoding: string;
  readonly decimal: string;
  readonly dateOrder: string;
}

interface Props {
  readonly files: readonly File[];
}

const MODES = [
  ['restore', 'Restore', 'Make the data equal to this backup. What it lacks is deleted.'],
  ['import', 'Import', 'Add its rows, and update those that match. Nothing is deleted.'],
] as const;
const ENCODINGS = [
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'shift_jis',
  'gb18030',
  'big5',
  'euc-kr',
];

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
    commitMessage.set(`${isRestore ? 'Restore' : 'Import'} ${nameOf(files)}`);
    upload.set([]);
    navigate('/changes');
  };
  return (
    <>
      {notes.map((note) => (
        <div key={note} className="callout">
          <InfoIcon />
          <p>{note}</p>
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
  const { shapes } = useSession();
  const isTable = files.length === 1 && /\.(csv|tsv|txt|db|sqlite3?)$/i.test(nameOf(files));
  const [settings, setSettings] = useState<Settings>({
    mode: isTable ? 'import' : 'restore',
    model: '',
    key: '',
    encoding: '',
    decimal: '',
    dateOrder: '',
  });
  const { fields = [], unique = [] } = shapes.get(settings.model) ?? {};
  const keys = [
    ...fields.flatMap((field) => (field.unique ? field.name : [])),
    ...unique.map(String),
  ];
  const choice = (
    name: Exclude<keyof Settings, 'mode'>,
    label: string,
    options: readonly string[],
  ): ReactElement => (
    <label>
      {label}
      <select
        value={settings[name]}
        onChange={({ target }) =>
          setSettings({ ...settings, ...(name === 'model' && { key: '' }), [name]: target.value })
        }
      >
        <option value="">Detect</option>
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    </label>
  );
  return (
    <>
      <div className="panel">
        <header>
          <FileIcon />
          <strong>{nameOf(files)}</strong>
          <span className="spacer" />
          <Button icon={XIcon} label="Choose another file" onClick={() => upload.set([])} />
        </header>
        <div className="sides">
          {MODES.map(([mode, name, text]) => (
            <label key={mode}>
              <span className="side-name">
                <input
                  type="radio"
                  name="mode"
                  checked={settings.mode === mode}
                  onChange={() => setSettings({ ...settings, mode })}
                />
                {name}
              </span>
              <span className="muted">{text}</span>
            </label>
          ))}
        </div>
        <div className="settings">
          {choice('encoding', 'Encoding', ENCODINGS)}
          {choice('decimal', 'Decimal sign', ['.', ','])}
          {settings.mode === 'import' && choice('dateOrder', 'Date order', ['dmy', 'mdy'])}
          {settings.mode === 'import' && choice('model', 'Into model', [...shapes.keys()])}
          {settings.mode === 'import' && choice('key', 'Match by', ['id', ...keys])}
        </div>
      </div>
      <Outcome key={JSON.stringify(settings)} files={files} settings={settings} />
    </>
  );
}
