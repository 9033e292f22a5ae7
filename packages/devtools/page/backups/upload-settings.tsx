import type { ReactElement } from 'react';
import { SETTING_NAMES, type SettingName } from '../parts/advice.js';
import { useSession } from '../session/session.js';

/** How to read an upload. What is absent or empty is detected. */
export type Settings = { readonly mode: 'restore' | 'import' } & {
  readonly [Name in SettingName]?: string;
};

interface Props {
  readonly settings: Settings;
  onChange(settings: Settings): void;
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

/** A control for each option that the library's messages may advise. */
export function UploadSettings({ settings, onChange }: Props): ReactElement {
  const { shapes } = useSession();
  const { fields = [], unique = [] } = shapes.get(settings.model ?? '') ?? {};
  const keys = [
    ...fields.flatMap((field) => (field.unique ? field.name : [])),
    ...unique.map(String),
  ];
  const set = (name: SettingName, value: string): void => {
    if (value === (settings[name] ?? '')) return;
    onChange({ ...settings, ...(name === 'model' && { key: '' }), [name]: value });
  };
  const choice = (name: SettingName, options: readonly string[]): ReactElement => (
    <label>
      {SETTING_NAMES[name]}
      <select value={settings[name] ?? ''} onChange={({ target }) => set(name, target.value)}>
        <option value="">Detect</option>
        {options.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </select>
    </label>
  );
  // Each new setting sends the file again, so text counts once it is finished.
  const text = (name: SettingName, placeholder: string): ReactElement => (
    <label>
      {SETTING_NAMES[name]}
      <input
        placeholder={placeholder}
        defaultValue={settings[name]}
        onBlur={({ target }) => set(name, target.value)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && set(name, currentTarget.value)}
      />
    </label>
  );
  return (
    <>
      <div className="sides">
        {MODES.map(([mode, name, about]) => (
          <label key={mode}>
            <span className="side-name">
              <input
                type="radio"
                name="mode"
                checked={settings.mode === mode}
                onChange={() => onChange({ ...settings, mode })}
              />
              {name}
            </span>
            <span className="muted">{about}</span>
          </label>
        ))}
      </div>
      <div className="settings">
        {choice('encoding', ENCODINGS)}
        {choice('decimal', ['.', ','])}
        {text('delimiter', 'Detect')}
        {settings.mode === 'import' && (
          <>
            {choice('dateOrder', ['dmy', 'mdy'])}
            {choice('model', [...shapes.keys()])}
            {choice('key', ['id', ...keys])}
            {text('headerRow', 'Detect')}
            {text('sheet', 'All')}
            {text('ignore', 'column, column')}
          </>
        )}
      </div>
    </>
  );
}
