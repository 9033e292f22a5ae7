import { ArchiveIcon, DownloadIcon, UploadIcon } from '@primer/octicons-react';
import { type ReactElement, useState } from 'react';
import { BACKUP_FORMATS, type BackupFormat } from '../../src/shared/protocol.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { saveFile } from '../parts/save-file.js';
import { attempt } from '../parts/toasts.js';
import { post } from '../session/host.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { upload } from './upload.js';
import { UploadPreview } from './upload-preview.js';

const FORMATS: Readonly<
  Record<BackupFormat, readonly [name: string, ending: string, text: string]>
> = {
  ts: ['TypeScript', 'ts', 'Typed code that reads well in a diff'],
  js: ['JavaScript', 'js', 'The same code, without types'],
  json: ['JSON', 'json', 'For other programs to read'],
  xlsx: ['Excel', 'xlsx', 'A sheet for each model'],
  csv: ['CSV', 'zip', 'A file for each model, zipped'],
};

function Download({ format }: { readonly format: BackupFormat }): ReactElement {
  const { stage } = useSession();
  const [name, ending, text] = FORMATS[format];
  const [isBusy, setBusy] = useState(false);
  const download = async (): Promise<void> => {
    setBusy(true);
    await attempt(async () => {
      const response = await post('backup', { format });
      saveFile(`backup-${stage.revision}.${ending}`, await response.blob());
    });
    setBusy(false);
  };
  return (
    <button type="button" className="format" disabled={isBusy} onClick={download}>
      <strong>{name}</strong>
      <DownloadIcon />
      <span className="muted">{isBusy ? 'Writing…' : text}</span>
    </button>
  );
}

export default function BackupsView(): ReactElement {
  const { readOnly } = useSession();
  const files = useStore(upload);
  const identity = files.map(({ name, lastModified }) => name + lastModified).join();
  return (
    <>
      <ViewHeader title="Backups" mark={<ArchiveIcon />} />
      <Scroller label="Backups">
        <div className="column stack">
          {files.length === 0 && (
            <>
              <h2 className="section-title">Download what is committed</h2>
              <div className="formats">
                {BACKUP_FORMATS.map((format) => (
                  <Download key={format} format={format} />
                ))}
              </div>
            </>
          )}
          <h2 className="section-title">Restore or import</h2>
          {readOnly ? (
            <p className="muted">These devtools are read-only.</p>
          ) : files.length > 0 ? (
            <UploadPreview key={identity} files={files} />
          ) : (
            <label className="drop-zone">
              <UploadIcon size={24} />
              <strong>Drop a file, or choose one</strong>
              <span className="muted">
                A backup in any format, or rows in CSV, Excel, JSON or SQLite. You see what would
                change first.
              </span>
              <input
                type="file"
                multiple
                onChange={({ target }) => upload.set([...(target.files ?? [])])}
              />
            </label>
          )}
        </div>
      </Scroller>
    </>
  );
}
