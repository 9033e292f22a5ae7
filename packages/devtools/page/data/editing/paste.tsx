import { type ChangeSet, countChanges, type FieldDescription } from '@stagekit/core';
import { type ReactElement, useState } from 'react';
import type { Edit, Fault } from '../../../src/shared/questions.js';
import { Button } from '../../parts/button.js';
import { Dialog } from '../../parts/dialog.js';
import { announce, attempt } from '../../parts/toasts.js';
import { counted, fieldLabel } from '../../parts/wording.js';
import { askAbout } from '../../session/answers.js';
import type { Shape } from '../../session/models.js';
import { useSession } from '../../session/session.js';
import { ID_COLUMN } from '../columns.js';
import type { Block } from '../cursor.js';
import { draftsSettled } from './drafts.js';
import { Faults } from './faults.js';
import { respelled } from './spellings.js';
import { checkSize, stageCells } from './staging.js';

/** Pastes text over a block of cells, or with no block as new rows. */
export type Paste = (text: string, block?: Block) => void;

/** The fields that rows of some width go into. New rows have an id only if they are wide enough. */
function fieldsFor(shape: Shape, width: number, first?: FieldDescription): FieldDescription[] {
  const all = [ID_COLUMN, ...shape.fields];
  const start = first ? all.indexOf(first) : Number(width < all.length);
  const room = all.length - start;
  if (width <= room) return all.slice(start, start + width);
  throw new Error(
    `Nothing was pasted. The clipboard has ${counted(width, 'column')}, and the table has ` +
      `${room} from ${fieldLabel(all[start] as FieldDescription)} on.`,
  );
}

/** Pasting, and the dialog that names bad cells or asks before rows are added. */
export function usePaste(shape: Shape): [paste: Paste, dialog: ReactElement | undefined] {
  const session = useSession();
  const [waiting, setWaiting] = useState<{ edit: Edit; faults?: readonly Fault[] | undefined }>();
  const close = (): void => setWaiting(undefined);

  const run = async (edit: Edit, mayAdd: boolean): Promise<void> => {
    const agrees = ({ added }: ChangeSet): boolean => mayAdd || added.length === 0;
    const { changes, faults } = await stageCells(session, edit, agrees);
    if (!changes || !agrees(changes)) return setWaiting({ edit, faults });
    const count = countChanges(changes);
    announce(count > 0 ? `Staged changes to ${counted(count, 'row')}` : 'That changes nothing');
  };
  const paste = async (text: string, block?: Block): Promise<void> => {
    const { cellsIn } = await import('./read-clipboard.js');
    const given = cellsIn(text);
    if (given.length === 0) throw new Error('The clipboard has no text to paste.');
    const [only, other] = given.length === 1 ? (given[0] as string[]) : [];
    const fills = block && only !== undefined && other === undefined;
    const height = fills ? block.limit : given.length;
    const width = fills
      ? block.fields.length
      : given.reduce((most, row) => Math.max(most, row.length), 0);
    checkSize(height * width, 'Do it in parts, or import a file under Backups.');
    const columns = fieldsFor(shape, width, block?.fields[0]);
    const cells = respelled(fills ? Array(height).fill(Array(width).fill(only)) : given, columns);
    const fields = columns.map(({ name }) => name);
    await draftsSettled();
    const range = block && { ...block.criteria, offset: block.offset, limit: height };
    const ids = range ? (await askAbout(session, session.stage, 'rows', range)).ids : [];
    await run({ model: shape.name, fields, ids, cells, isText: true }, !block);
  };

  const dialogOf = ({ edit, faults }: NonNullable<typeof waiting>): ReactElement => {
    const { ids, cells, fields } = edit;
    if (faults) {
      const textAt = ({ row, field }: Fault): string =>
        String(cells[row]?.[fields.indexOf(field)] ?? '');
      return (
        <Dialog title="Nothing was pasted" onClose={close}>
          <p className="muted">
            Mend {faults.length === 1 ? 'this cell' : `these ${counted(faults.length, 'cell')}`},
            and paste again. Rows are counted from the first on the clipboard.
          </p>
          <Faults {...{ shape, faults, textAt }} />
        </Dialog>
      );
    }
    const rows = counted(cells.length - ids.length, 'row');
    const add = (): void => {
      close();
      void attempt(() => run(edit, true));
    };
    const action = (
      <Button tone="primary" onClick={add}>
        Paste and add {rows}
      </Button>
    );
    return (
      <Dialog title={`Add ${rows} to ${shape.name}?`} action={action} onClose={close}>
        <p className="muted">
          The clipboard has {counted(cells.length, 'row')}, and the table ends after {ids.length} of
          them. In the new rows, fields that are not pasted take their defaults.
        </p>
      </Dialog>
    );
  };
  return [(text, block) => void attempt(() => paste(text, block)), waiting && dialogOf(waiting)];
}

/** Takes rows to add. It is a text field, so that a touch screen offers to paste into it too. */
export function PasteField({ onPaste }: { readonly onPaste: Paste }): ReactElement {
  return (
    <input
      className="paste-field"
      aria-label="Paste rows to add"
      placeholder="Paste rows from a spreadsheet here to add them"
      inputMode="none"
      value=""
      onChange={() => {}}
      onPaste={(event) => {
        event.preventDefault();
        onPaste(event.clipboardData.getData('text/plain'));
      }}
    />
  );
}
