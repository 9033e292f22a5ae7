import { UploadIcon, XIcon } from '@primer/octicons-react';
import { type DragEvent, type ReactElement, useRef } from 'react';
import { Button } from '../parts/button.js';
import { Bytes } from '../parts/bytes.js';
import { attempt } from '../parts/toasts.js';
import { ariaOf, type EditorProps } from './editor-props.js';

const LARGEST_MB = 64;
/** More Base64 than this is of no use to read, and slows a text control down. */
const LONGEST_SHOWN = 2000;

function isBase64(text: string): boolean {
  return text.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(text.replace(/==?$/, ''));
}

function base64Of(file: File): Promise<string> {
  if (file.size > LARGEST_MB * 2 ** 20)
    throw new Error(`${file.name} is over ${LARGEST_MB} MB, the most that the page can upload.`);
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(/,([^,]*)$/.exec(String(reader.result))?.[1] ?? '');
    reader.onerror = () =>
      reject(new Error(`${file.name} cannot be read: ${reader.error?.message}`));
    reader.readAsDataURL(file);
  });
}

/** Bytes from a file that is chosen or dropped, or as Base64. */
export function BytesEditor(props: EditorProps): ReactElement {
  const { type, value, label, onChange } = props;
  const picker = useRef<HTMLInputElement>(null);
  // Other parts of the same field may be edited while a file is being read.
  const latest = useRef(onChange);
  latest.current = onChange;
  const text = String(value ?? '');
  const isValid = isBase64(text);
  const isLong = isValid && text.length > LONGEST_SHOWN;
  const read = (file: File | undefined): void =>
    void attempt(async () => {
      const base64 = file && (await base64Of(file));
      if (base64 !== undefined) latest.current(base64, 'done');
    });
  const onDrop = (event: DragEvent): void => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    // Anywhere else on the page, a dropped file is one to import.
    event.stopPropagation();
    read(file);
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: its button does the same as a drop
    <div className="bytes-editor" onDrop={onDrop}>
      {isValid && text !== '' && <Bytes base64={text} name={label} roomy />}
      <div className="control">
        <input
          {...ariaOf(props)}
          placeholder={isLong ? 'Drop a file to replace it' : 'Base64, or drop a file'}
          autoComplete="off"
          spellCheck={false}
          value={isLong ? '' : text}
          onChange={({ target }) => onChange(target.value || (type.optional ? null : ''))}
        />
        <Button
          icon={UploadIcon}
          label={`Read ${label} from a file`}
          onClick={() => picker.current?.click()}
        />
        {text !== '' && (
          <Button
            icon={XIcon}
            label={`Clear ${label}`}
            onClick={() => onChange(type.optional ? null : '', 'done')}
          />
        )}
        <input
          ref={picker}
          type="file"
          hidden
          onChange={({ target }) => {
            read(target.files?.[0]);
            // Otherwise choosing the same file again would be no change.
            target.value = '';
          }}
        />
      </div>
    </div>
  );
}
