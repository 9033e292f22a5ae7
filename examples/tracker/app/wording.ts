// Puts a refused edit in the user's words. An error's own message is written for programmers.
import {
  type ChangeSet,
  ConflictError,
  type ErrorCode,
  NotLoadedError,
  type Stage,
  StageError,
} from 'stagekit';
import { Issue } from '../models.js';

const FIELDS: Record<string, string> = { rank: 'position', due: 'due day' };
const REASONS: Partial<Record<ErrorCode, string>> = {
  ACCESS: 'You are not allowed to do this any more. The team’s owner can help.',
  BACK_REPO: 'The server cannot be reached.',
  CONFLICT: 'It was deleted meanwhile, or you no longer have access to it.',
  HISTORY: 'It waited so long that it may have been saved already. Check before you try again.',
  INTEGRITY: 'Its name is taken, or something that it needs is gone.',
  SCHEMA: 'It was made in an earlier version of Tracker.',
  VALIDATION: 'Something in it is not allowed.',
};
const list = new Intl.ListFormat('en');

/** Such as: Your change to the title of “Offer gift cards”. */
export function describeEdit({ added, updated, removed }: ChangeSet, stage: Stage): string {
  // The rest of an edit follows from its outermost part, as comments go with their issue.
  for (const model of ['Team', 'Issue', 'Label', 'Comment']) {
    const noun = model.toLowerCase();
    const [made, gone] = [added, removed].map(
      (all) => all.find((it) => it.model === model)?.values,
    );
    if (made?.issue) return `Your comment on ${nameIssue(String(made.issue), stage)}`;
    if (made) return `Your new ${noun} “${made.title ?? made.name}”`;
    if (gone?.issue) return `Deleting your comment on ${nameIssue(String(gone.issue), stage)}`;
    if (gone) return `Deleting the ${noun} “${gone.title ?? gone.name}”`;
    const update = updated.find((it) => it.model === model);
    if (!update) continue;
    const fields = list.format(Object.keys(update.fields).map((name) => FIELDS[name] ?? name));
    const subject = model === 'Issue' ? nameIssue(update.id, stage) : `a ${noun}`;
    return `Your change to the ${fields} of ${subject}`;
  }
  return 'Your change';
}

/** The text that the user typed, to copy before the edit is dropped. */
export function writtenIn({ added, updated }: ChangeSet): string {
  const texts = [
    ...updated.flatMap(({ fields }) => [fields.title?.newValue, fields.description?.newValue]),
    ...added.flatMap(({ values }) => [values.description, values.body]),
  ];
  return texts.filter(Boolean).join('\n\n');
}

export function describeRefusal(error: Error): string {
  if (isOverlap(error)) return 'Someone else changed the same thing first.';
  return (error instanceof StageError && REASONS[error.code]) || 'Something went wrong.';
}

/** Whether both sides changed a value, so that the user can choose theirs or their own. */
export function isOverlap(error: Error): boolean {
  return error instanceof ConflictError && error.conflicts.every(({ path }) => path !== '');
}

function nameIssue(id: string, stage: Stage): string {
  try {
    const issue = stage.get(Issue, id);
    if (issue) return `“${issue.title}”`;
  } catch (error) {
    if (!(error instanceof NotLoadedError)) throw error;
  }
  return 'an issue';
}
