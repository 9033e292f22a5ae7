import { DownloadIcon } from '@primer/octicons-react';
import { useStage } from '@stagekit/react';
import { type ReactElement, useState } from 'react';
import { EXPORT_FORMATS } from '../../src/shared/questions.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Problem } from '../parts/empty.js';
import { saveFile } from '../parts/save-file.js';
import { counted } from '../parts/wording.js';
import { standpointOf } from '../session/answers.js';
import { post } from '../session/host.js';
import { useSession } from '../session/session.js';
import type { Rows } from './rows.js';

const FORMATS = {
  xlsx: ['Excel', 'Cells keep their types, so this is the best for a spreadsheet.'],
  csv: ['CSV', 'Text that starts like a formula gets an apostrophe, so that it is not run.'],
  json: ['JSON', 'A list with an object for each row.'],
} as const;

/** Downloads the rows that the search and filters leave. */
export function ExportDialog({ rows, onClose }: { rows: Rows; onClose(): void }): ReactElement {
  const session = useSession();
  const stage = useStage();
  const [{ isBusy, error }, setOutcome] = useState<{ isBusy?: true; error?: unknown }>({});
  const { criteria, count } = rows;
  const download = async (format: string): Promise<void> => {
    setOutcome({ isBusy: true });
    try {
      const body = JSON.stringify({ format, criteria, standpoint: standpointOf(session, stage) });
      saveFile(`${criteria.model}.${format}`, await (await post('export', {}, body)).blob());
      onClose();
    } catch (failure) {
      setOutcome({ error: failure });
    }
  };
  return (
    <Dialog title={`Export ${counted(count, 'row')} of ${criteria.model}`} onClose={onClose}>
      <p className="muted" role="status">
        {isBusy
          ? 'Writing the file…'
          : 'The rows are as the table has them, with your uncommitted changes. Refs are their ids.'}
      </p>
      {EXPORT_FORMATS.map((format) => (
        <div key={format} className="export-format">
          <Button icon={DownloadIcon} disabled={isBusy} onClick={() => download(format)}>
            {FORMATS[format][0]}
          </Button>
          <p>{FORMATS[format][1]}</p>
        </div>
      ))}
      {error !== undefined && <Problem error={error} />}
    </Dialog>
  );
}
