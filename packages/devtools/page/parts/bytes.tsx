import { DownloadIcon } from '@primer/octicons-react';
import { type ReactElement, useState } from 'react';
import { Button } from './button.js';
import { saveFile } from './save-file.js';
import { counted } from './wording.js';

/** How each kind of image begins. Only these are shown: SVG and HTML can hold scripts. */
const SIGNATURES = {
  png: /^\x89PNG\r\n.\n/s,
  jpeg: /^\xff\xd8\xff/,
  gif: /^GIF8[79]a/,
  webp: /^RIFF.{4}WEBP/s,
  avif: /^.{4}ftyp(?:.{4})*?avi[fs]/s,
};
const HEAD_CHARACTERS = 48;

function imageKindOf(base64: string): string | undefined {
  const head = atob(base64.slice(0, HEAD_CHARACTERS));
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(head))?.[0];
}

function sizeText(base64: string): string {
  const padding = base64.endsWith('==') ? 2 : Number(base64.endsWith('='));
  return counted(Math.floor(((base64.length - padding) * 3) / 4), 'byte');
}

function download(name: string, base64: string): void {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  // With no type of its own, a browser cannot be led to open it as a page.
  const contents = new Blob([bytes], { type: 'application/octet-stream' });
  saveFile(`${name}.${imageKindOf(base64) ?? 'bin'}`, contents);
}

interface Props {
  /** Bytes in stored form. */
  readonly base64: string;
  /** The name of their download, without an ending. */
  readonly name: string;
  /** There is room for a preview and a button, and not just a thumbnail. */
  readonly roomy?: boolean | undefined;
}

/** The size of some bytes, and their picture if they are one. */
export function Bytes({ base64, name, roomy }: Props): ReactElement {
  const [loaded, setLoaded] = useState<{ of: string; pixels?: string }>();
  const outcome = loaded?.of === base64 ? loaded : undefined;
  const kind = outcome && !outcome.pixels ? undefined : imageKindOf(base64);
  const facts = [...(roomy ? [kind?.toUpperCase(), outcome?.pixels] : []), sizeText(base64)];
  return (
    <span className={roomy ? 'bytes roomy' : 'bytes'}>
      {kind && (
        <img
          alt={roomy ? `Preview of ${name}` : ''}
          src={`data:image/${kind};base64,${base64}`}
          decoding="async"
          onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) =>
            setLoaded({ of: base64, pixels: `${naturalWidth} × ${naturalHeight}` })
          }
          onError={() => setLoaded({ of: base64 })}
        />
      )}
      <span className="muted">{facts.filter(Boolean).join(' · ')}</span>
      {roomy && base64 !== '' && (
        <Button
          icon={DownloadIcon}
          label={`Download ${name}`}
          onClick={() => download(name, base64)}
        />
      )}
    </span>
  );
}
