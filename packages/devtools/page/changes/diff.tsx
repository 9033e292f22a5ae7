import {
  ArrowRightIcon,
  DiffAddedIcon,
  DiffModifiedIcon,
  DiffRemovedIcon,
} from '@primer/octicons-react';
import type {
  ChangeSet,
  Commit,
  FieldDescription,
  InstanceKey,
  InstanceRecord,
  Json,
  ValueChange,
} from '@stagekit/core';
import { type ReactElement, type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import type { Finding } from '../../src/shared/protocol.js';
import { ModelMark } from '../parts/marks.js';
import { usePaged } from '../parts/paged.js';
import { useName } from '../parts/ref-link.js';
import { Value } from '../parts/value.js';
import { amount, fieldLabel, sentence } from '../parts/wording.js';
import { issueAt } from '../session/host.js';
import { here, opening } from '../session/place.js';
import { useShape } from '../session/session.js';

/** What a change set does to one instance. */
export type Entry = InstanceKey &
  (
    | { readonly kind: 'added' | 'removed'; readonly values: InstanceRecord['values'] }
    | { readonly kind: 'updated'; readonly fields: Readonly<Record<string, ValueChange>> }
  );

interface Extras {
  readonly findings?: readonly Finding[] | undefined;
  /** A control for one instance, or with a name for one of its updated fields. */
  readonly action?: ((entry: Entry, field?: string) => ReactNode) | undefined;
}

const PAGE = 25;
const ICONS = { added: DiffAddedIcon, updated: DiffModifiedIcon, removed: DiffRemovedIcon };

const KINDS = ['added', 'updated', 'removed'] as const;

export function entriesOf({ added, updated, removed }: ChangeSet): Entry[] {
  return [
    ...updated.map((update): Entry => ({ ...update, kind: 'updated' })),
    ...added.map((record): Entry => ({ ...record, kind: 'added' })),
    ...removed.map((record): Entry => ({ ...record, kind: 'removed' })),
  ];
}

/** How many instances are added, updated and removed. */
export function Tally({ of }: { readonly of: ChangeSet | Commit['counts'] }): ReactElement {
  return (
    <span className="tally">
      {KINDS.map((kind) => {
        const count = typeof of[kind] === 'number' ? of[kind] : of[kind].length;
        const text = amount(count);
        const Glyph = ICONS[kind];
        return (
          count > 0 && (
            <span key={kind} className={kind} title={`${text} ${kind}`}>
              <Glyph size={12} aria-label={kind} />
              {text}
            </span>
          )
        );
      })}
    </span>
  );
}

/** The two sides of a change. What lists share at each end is left out, to show the rest. */
function trimmed(
  { kind }: FieldDescription,
  { oldValue, newValue }: ValueChange,
): [Json, Json, number] {
  const isList = ['array', 'set', 'map', 'refs'].includes(kind);
  if (!isList || !Array.isArray(oldValue) || !Array.isArray(newValue))
    return [oldValue, newValue, 0];
  const same = (at: number): boolean =>
    JSON.stringify(oldValue.at(at)) === JSON.stringify(newValue.at(at));
  const most = Math.min(oldValue.length, newValue.length);
  let [start, end] = [0, 0];
  while (start < most && same(start)) start++;
  while (start + end < most && same(-1 - end)) end++;
  const middle = (list: Json[]): Json[] => list.slice(start, list.length - end);
  return [middle(oldValue), middle(newValue), start + end];
}

function Update({ field, change }: { field: FieldDescription; change: ValueChange }): ReactElement {
  const [before, after, kept] = trimmed(field, change);
  const shows = (side: Json): boolean => kept === 0 || (side as Json[]).length > 0;
  return (
    <>
      {shows(before) && (
        <del>
          <Value type={field} value={before} roomy />
        </del>
      )}
      {shows(before) && shows(after) && <ArrowRightIcon size={12} className="kind-icon" />}
      {shows(after) && (
        <ins>
          <Value type={field} value={after} roomy />
        </ins>
      )}
      {kept > 0 && <span className="muted">and {amount(kept)} unchanged</span>}
    </>
  );
}

/** An entry field by field. */
export function FieldChanges({
  entry,
  findings = [],
  action,
}: Extras & { entry: Entry }): ReactElement {
  const { fields } = useShape(entry.model);
  const rows = fields.flatMap((field) => {
    const { name } = field;
    const issue = issueAt(findings, name);
    const change =
      entry.kind === 'updated' && Object.hasOwn(entry.fields, name) && entry.fields[name];
    const value = entry.kind === 'updated' ? null : entry.values[name];
    if (!change && value === null && !issue) return [];
    return (
      <div key={name}>
        <dt>{fieldLabel(field)}</dt>
        <dd>
          {change ? (
            <Update field={field} change={change} />
          ) : (
            <span>
              <Value type={field} value={value} roomy />
            </span>
          )}
          {issue && <p className="issue">{sentence(issue)}</p>}
        </dd>
        {change && action && <dd className="action">{action(entry, name)}</dd>}
      </div>
    );
  });
  const general = issueAt(findings, '');
  const moved = entry.kind === 'updated' && rows.length === 0;
  return (
    <>
      {general && <p className="issue">{general}</p>}
      {moved ? (
        <p className="muted">Moved in the insertion order.</p>
      ) : (
        <dl className={`field-changes ${entry.kind}`}>{rows}</dl>
      )}
    </>
  );
}

/** Names an instance, as a link while the stage has it. */
export function Subject({
  model,
  id,
  fallback,
}: InstanceKey & { fallback?: unknown }): ReactElement {
  const name = useName(model, id);
  return (
    <>
      {name === undefined ? (
        <strong>{typeof fallback === 'string' && fallback ? fallback : `${model} ${id}`}</strong>
      ) : (
        <Link href={here(opening(model, id))}>{name}</Link>
      )}
      <span className="of-model">
        <ModelMark model={model} /> {model}
      </span>
    </>
  );
}

function EntryPanel({ entry, findings, action }: Extras & { entry: Entry }): ReactElement {
  const { kind, model, id } = entry;
  const { label = '' } = useShape(model);
  const Glyph = ICONS[kind];
  return (
    <article className="panel">
      <header>
        <Glyph className={kind} aria-label={kind} />
        <Subject model={model} id={id} fallback={kind !== 'updated' && entry.values[label]} />
        <span className="spacer" />
        {action?.(entry)}
      </header>
      <FieldChanges
        entry={entry}
        action={action}
        findings={findings?.filter((each) => each.model === model && each.id === id)}
      />
    </article>
  );
}

/** A change set, an instance at a time. Instances with an issue come first. */
export function Diff({ changes, findings, action }: Extras & { changes: ChangeSet }): ReactElement {
  const entries = useMemo(() => {
    const flagged = new Set(findings?.map(({ id }) => id));
    return entriesOf(changes).sort((a, b) => Number(flagged.has(b.id)) - Number(flagged.has(a.id)));
  }, [changes, findings]);
  const [shown, more] = usePaged(entries, PAGE);
  return (
    <div className="stack">
      {shown.map((entry) => (
        <EntryPanel
          key={`${entry.kind}.${entry.model}.${entry.id}`}
          {...{ entry, findings, action }}
        />
      ))}
      {more}
    </div>
  );
}
