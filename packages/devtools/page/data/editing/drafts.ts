// Text typed into a cell is a draft until it is staged or the person drops it. A draft is `open` in
// its editor, then `sent` to be judged, and stays as `refused` with the reason if it fails. Drafts
// outlast the table, so scrolling, filtering and going to another view lose none.
import type { InstanceKey } from '@stagekit/core';
import { messageOf } from '../../parts/toasts.js';
import { sentence } from '../../parts/wording.js';
import type { Session } from '../../session/session.js';
import { Store } from '../../session/store.js';
import { stageCells } from './staging.js';

export interface Draft extends InstanceKey {
  readonly field: string;
  readonly state: 'open' | 'sent' | 'refused';
  readonly text: string;
  /** The text of the cell's value. */
  readonly start: string;
  readonly issue?: string | undefined;
}

export const drafts = new Store<readonly Draft[]>([]);

export function keyOf({ model, id, field }: InstanceKey & { field: string }): string {
  return JSON.stringify([model, id, field]);
}

/** The draft that a cell has now. */
export function draftAt(cell: InstanceKey & { field: string }): Draft | undefined {
  return drafts.value.find((each) => keyOf(each) === keyOf(cell));
}

export function putDraft(draft: Draft): void {
  const at = drafts.value.findIndex((each) => keyOf(each) === keyOf(draft));
  drafts.set(at < 0 ? [...drafts.value, draft] : drafts.value.with(at, draft));
}

export function dropDraft(draft: Draft): void {
  drafts.set(drafts.value.filter((each) => each !== draft));
}

/** Resolves once each draft that has been sent is staged or refused. */
export async function draftsSettled(): Promise<void> {
  while (drafts.value.some(({ state }) => state === 'sent')) {
    await new Promise<void>((resolve) => {
      const stop = drafts.subscribe(() => {
        stop();
        resolve();
      });
    });
  }
}

/** Stages a draft, or keeps it with the reason. `chosen` is the id of an instance that it names. */
export async function sendDraft(session: Session, draft: Draft, chosen?: string): Promise<void> {
  const { model, id, field, text, start } = draft;
  if (text === start && chosen === undefined) return dropDraft(draftAt(draft) ?? draft);
  const sent: Draft = { ...draft, state: 'sent' };
  putDraft(sent);
  const edit = { model, fields: [field], ids: [id], cells: [[chosen ?? text]], isText: true };
  const issue = await stageCells(session, edit).then(
    ({ faults }) =>
      faults
        ?.map((fault) =>
          [field, ''].includes(fault.field) ? fault.message : `${fault.field}: ${fault.message}`,
        )
        .join('; '),
    messageOf,
  );
  // The cell may have been opened again meanwhile, and then holds what came of this.
  const now = draftAt(sent);
  if (now === sent && issue === undefined) dropDraft(sent);
  else if (now === sent) putDraft({ ...sent, state: 'refused', issue: sentence(messageOf(issue)) });
  else if (now?.state === 'open' && issue === undefined) putDraft({ ...now, start: text });
}
