import { CheckCircleIcon, FileDiffIcon, UndoIcon } from '@primer/octicons-react';
import { type ChangeSet, countChanges, type Instance, toRecord } from '@stagekit/core';
import { useWatch } from '@stagekit/react';
import { type ReactElement, useMemo, useState, useSyncExternalStore } from 'react';
import type { Candidate } from '../../src/shared/protocol.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Empty } from '../parts/empty.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { attempt } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useChanges } from '../session/derived.js';
import { useFindings } from '../session/host.js';
import type { Shape } from '../session/models.js';
import { type Session, useSession } from '../session/session.js';
import { commitMessage, suggestMessage } from './commit.js';
import { CommitBox } from './commit-box.js';
import { Conflicts } from './conflicts.js';
import { Diff, type Entry, Tally } from './diff.js';
import { ProgramChanges } from './program-changes.js';

const MOST_CHECKED = 500;
const SIDE_NAMES = { ours: 'Mine', theirs: 'Theirs' };

function candidatesIn({ stage, shapes }: Session, { added, updated }: ChangeSet): Candidate[] {
  return [...updated, ...added]
    .filter(({ model }) => shapes.get(model)?.needsHost)
    .slice(0, MOST_CHECKED)
    .map(({ model, id }) =>
      toRecord(stage.get((shapes.get(model) as Shape).modelClass, id) as Instance),
    );
}

function discard({ stage, shapes }: Session, entry: Entry, field?: string): void {
  const { model, id } = entry;
  const { modelClass } = shapes.get(model) as Shape;
  const change = entry.kind === 'updated' && field !== undefined && entry.fields[field];
  if (change) {
    const fields = { [field]: { oldValue: change.newValue, newValue: change.oldValue } };
    stage.apply({ added: [], updated: [{ model, id, fields }], removed: [] });
  } else stage.discard({ only: [stage.get(modelClass, id) ?? modelClass.ref(id)] });
}

/** The uncommitted changes of the page, and of the program if there is one. */
export function ChangesView(): ReactElement {
  const session = useSession();
  const { stage, readOnly, attached } = session;
  const changes = useChanges();
  const count = countChanges(changes);
  useWatch(() => [stage.revision, stage.conflicts.length]);
  const { conflicts } = stage;
  const findings = useFindings(useMemo(() => candidatesIn(session, changes), [session, changes]));
  const hasMessage = useSyncExternalStore(
    commitMessage.subscribe,
    () => commitMessage.value !== '',
  );
  const [isDiscarding, setDiscarding] = useState(false);
  const discardAll = (): void => {
    stage.discard();
    suggestMessage('');
    setDiscarding(false);
  };
  const action = (entry: Entry, field?: string): ReactElement => {
    const onClick = (): Promise<void> => attempt(() => discard(session, entry, field));
    if (field)
      return <Button icon={UndoIcon} label={`Discard the change to ${field}`} onClick={onClick} />;
    return (
      <Button tone="quiet" onClick={onClick}>
        Discard
      </Button>
    );
  };
  return (
    <>
      <ViewHeader title="Changes" mark={<FileDiffIcon />} note={<Tally of={changes} />}>
        {count > 0 && <Button onClick={() => setDiscarding(true)}>Discard all</Button>}
      </ViewHeader>
      <Scroller label="Uncommitted changes">
        <div className="column stack">
          {conflicts.length > 0 && (
            <Conflicts
              conflicts={conflicts}
              names={SIDE_NAMES}
              onResolve={(onConflict) => attempt(() => stage.pull({ onConflict }))}
            />
          )}
          {count > 0 && conflicts.length > 0 && <h2 className="section-title">To commit</h2>}
          {(count > 0 || hasMessage) && (
            <CommitBox isBlocked={conflicts.length > 0 || count === 0} />
          )}
          {count > 0 ? (
            <Diff changes={changes} findings={findings} action={action} />
          ) : (
            <Empty
              icon={CheckCircleIcon}
              title="Nothing to commit"
              text={
                readOnly
                  ? 'These devtools are read-only.'
                  : 'What you add, edit or delete waits here until you commit it.'
              }
            />
          )}
          {attached && <ProgramChanges />}
        </div>
      </Scroller>
      {isDiscarding && (
        <Dialog
          title={`Discard ${counted(count, 'change')}?`}
          onClose={() => setDiscarding(false)}
          action={
            <Button tone="danger" onClick={discardAll}>
              Discard
            </Button>
          }
        >
          <p className="muted">The page goes back to what is committed.</p>
        </Dialog>
      )}
    </>
  );
}
