import type { FormEvent, ReactNode } from 'react';
import { useDraft } from 'stagekit/react';
import type { Issue } from '../models.js';

/** Saving keeps what others have written meanwhile, and asks only where the edits overlap. */
export function IssueText({ issue }: { issue: Issue }): ReactNode {
  const draft = useDraft(issue);

  function submit(event: FormEvent): void {
    event.preventDefault();
    draft.save();
  }

  return (
    <form className="text" onSubmit={submit}>
      <textarea
        {...draft.field('title')}
        aria-label="Title"
        rows={1}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && !event.nativeEvent.isComposing) submit(event);
        }}
      />
      <textarea
        {...draft.field('description')}
        aria-label="Description"
        placeholder="Add a description…"
      />
      {Object.entries(draft.issues).map(([field, message]) => (
        <p key={field} role="alert">
          {message}
        </p>
      ))}
      {draft.conflicts.map((field) => (
        <fieldset key={field} className="conflict">
          <legend>Someone else has changed the same words of the {field}</legend>
          <blockquote>{String(draft.versions[field]?.theirs)}</blockquote>
          <button type="button" onClick={() => draft.resolve(field, 'ours')}>
            Keep mine
          </button>
          <button type="button" onClick={() => draft.resolve(field, 'theirs')}>
            Take theirs
          </button>
        </fieldset>
      ))}
      {draft.isDirty && (
        <footer>
          <button type="button" className="quiet" onClick={draft.reset}>
            Cancel
          </button>
          <button type="submit" className="primary">
            Save
          </button>
        </footer>
      )}
    </form>
  );
}
