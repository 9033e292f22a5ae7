import type { FormEvent, ReactNode } from 'react';
import { useDraft, useQuery } from 'stagekit/react';
import { Item, Person } from '../models.js';

/** Edits `item`, or without one adds a new item. */
export function ItemForm({ item, onClose }: { item?: Item; onClose?: () => void }): ReactNode {
  const people = useQuery(Person, { orderBy: 'name' });
  const draft = useDraft(item ?? Item);

  function submit(event: FormEvent): void {
    event.preventDefault();
    if (draft.save({ onConflict: 'ours' })) onClose?.();
  }

  return (
    <form onSubmit={submit} aria-label={item ? 'Edit item' : 'New item'} autoComplete="off">
      <input {...draft.field('name')} aria-label="Name" placeholder="What else do we need?" />
      <input {...draft.field('quantity')} aria-label="Quantity" inputMode="numeric" />
      <select {...draft.field('carrier')} aria-label="Carrier">
        <option value="">Anyone</option>
        {people.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
      <button type="submit">{item ? 'Save' : 'Add'}</button>
      {onClose && (
        <button type="button" onClick={onClose}>
          Cancel
        </button>
      )}
      {Object.entries(draft.issues).map(([field, message]) => (
        <p key={field} role="alert">
          {field}: {message}
        </p>
      ))}
      {draft.conflicts.map((field) => (
        <p key={field} role="alert">
          Someone else has just changed the {field}. Saving will replace theirs.
        </p>
      ))}
    </form>
  );
}
