import type { FieldDescription, Stage } from '@stagekit/core';
import { announce } from '../../parts/toasts.js';
import { counted } from '../../parts/wording.js';
import { askAbout } from '../../session/answers.js';
import type { Session } from '../../session/session.js';
import type { Block } from '../cursor.js';
import { cellText } from './cell-text.js';
import { checkSize } from './staging.js';

type Cells = readonly (readonly string[])[];

function asPlain(cells: Cells): string {
  const quoted = (cell: string): string =>
    /^"|[\t\n\r]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const text = cells.map((row) => row.map(quoted).join('\t')).join('\n');
  // A last line that is empty would not be read as a row.
  return text === '' || text.endsWith('\n') ? `${text}\n` : text;
}

/** A spreadsheet prefers this form, in which a cell can be marked as text, and so is never run. */
function asTable(cells: Cells, fields: readonly FieldDescription[]): string {
  const escaped = (text: string): string =>
    text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const cell = (text: string, at: number): string => {
    const isText = ['string', 'ref', 'enum', 'bytes'].includes(fields[at]?.kind ?? '');
    const sheets = escaped(JSON.stringify({ 1: 2, 2: text }));
    const marks = ` style='mso-number-format:"\\@"' sdnum="1033;0;@" data-sheets-value="${sheets}"`;
    const lines = escaped(text).replaceAll('\n', '<br style="mso-data-placement:same-cell">');
    return `<td${isText ? marks : ''}>${lines}</td>`;
  };
  const rows = cells.map((row) => `<tr>${row.map(cell).join('')}</tr>`);
  return `<meta charset="utf-8"><table>${rows.join('')}</table>`;
}

/** Puts cells on the clipboard, whether or not their rows are loaded. */
export async function copyCells(session: Session, stage: Stage, block: Block): Promise<void> {
  const { criteria, offset, limit, fields } = block;
  checkSize(limit * fields.length, 'Use Export for more.');
  const question = { ...criteria, offset, limit, fields: fields.map(({ name }) => name) };
  const rows = await askAbout(session, stage, 'cells', question);
  const cells = rows.map((row) => fields.map((field, at) => cellText(field, row[at])));
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.clipboardData?.setData('text/plain', asPlain(cells));
    event.clipboardData?.setData('text/html', asTable(cells, fields));
  };
  // `clipboard.write` would parse the table, and the page's policy refuses its styles.
  addEventListener('copy', fill);
  const isCopied = document.execCommand('copy');
  removeEventListener('copy', fill);
  if (!isCopied) await navigator.clipboard.writeText(asPlain(cells));
  announce(`Copied ${counted(limit * fields.length, 'cell')}`);
}
