import type { FormEvent, ReactNode } from 'react';
import type { Draft, DraftField } from 'stagekit/react';

interface Props<T> {
  draft: Draft<T>;
  field: DraftField<T>;
  label: string;
  onAdd?: (added: T) => void;
}

/** One line of text, which adds an instance on Enter. */
export function AddForm<T>({ draft, field, label, onAdd }: Props<T>): ReactNode {
  const problem = draft.refusal && (draft.issues[field] ?? draft.error);

  function submit(event: FormEvent): void {
    event.preventDefault();
    const added = draft.save();
    if (added) onAdd?.(added);
  }

  return (
    <form className="add" onSubmit={submit} autoComplete="off">
      <input {...draft.field(field)} aria-label={label} placeholder={`+  ${label}`} />
      {problem && <p role="alert">{problem}</p>}
    </form>
  );
}
