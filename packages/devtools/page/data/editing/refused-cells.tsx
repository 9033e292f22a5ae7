import { AlertIcon } from '@primer/octicons-react';
import type { FieldDescription } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Button } from '../../parts/button.js';
import { useName } from '../../parts/ref-link.js';
import { fieldLabel } from '../../parts/wording.js';
import { useSession, useShape } from '../../session/session.js';
import { useStore } from '../../session/store.js';
import { useUnsaved } from '../../session/unsaved.js';
import { type Draft, drafts, dropDraft, keyOf, putDraft, sendDraft } from './drafts.js';

function RefusedCell({ draft }: { readonly draft: Draft }): ReactElement {
  const session = useSession();
  const { model, id, text, issue } = draft;
  const field = useShape(model).fields.find(({ name }) => name === draft.field) as FieldDescription;
  const place = `${useName(model, id) ?? `${model} ${id}`} › ${fieldLabel(field)}`;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void sendDraft(session, draft);
      }}
    >
      <AlertIcon />
      <p role="alert">
        <strong>{place}</strong> is not staged. {issue}
      </p>
      <textarea
        rows={1}
        className={field.format === 'password' ? 'secret' : undefined}
        aria-label={`Text for ${place}`}
        value={text}
        onChange={({ target }) => putDraft({ ...draft, text: target.value })}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
          event.preventDefault();
          event.currentTarget.form?.requestSubmit();
        }}
      />
      <Button type="submit">Try again</Button>
      <Button onClick={() => dropDraft(draft)}>Drop it</Button>
    </form>
  );
}

/** The cells that could not be staged, under whichever view is shown, until they are mended or dropped. */
export function RefusedCells(): ReactElement {
  const refused = useStore(drafts).filter(({ issue }) => issue !== undefined);
  useUnsaved({
    survives: () => true,
    settle() {
      const left = drafts.value.filter(({ text, start }) => text !== start);
      return (
        left.map(({ model, field }) => `the cell ${field} of a ${model}`).join(', ') || undefined
      );
    },
  });
  return (
    <div className="refused-cells">
      {refused.map((draft) => (
        <RefusedCell key={keyOf(draft)} draft={draft} />
      ))}
    </div>
  );
}
