import { AlertIcon } from '@primer/octicons-react';
import { type AnyField, type Conflict, ConflictError, type Json } from '@stagekit/core';
import { type ReactElement, type ReactNode, useId, useState } from 'react';
import { Button } from '../parts/button.js';
import { usePaged } from '../parts/paged.js';
import { Value } from '../parts/value.js';
import { counted, fieldLabel } from '../parts/wording.js';
import { useShape } from '../session/session.js';
import { Subject } from './diff.js';
import { partAt } from './part-at.js';

type Side = 'ours' | 'theirs';

interface Props {
  readonly conflicts: readonly Conflict[];
  /** What to call each side. */
  readonly names: Readonly<Record<Side, string>>;
  /** Is given the `onConflict` that carries out the choices. */
  onResolve(onConflict: (conflict: Conflict) => Side): void;
}

const PAGE = 20;
const SIDES = ['ours', 'theirs'] as const;

/** A choice holds only for the values that were in view when it was made. */
function keyOf({ model, id, path, theirs }: Conflict): string {
  return JSON.stringify([model, id, path, theirs], (_, value) => {
    if (typeof value === 'bigint') return String(value);
    return value instanceof Set || value instanceof Map ? [...value] : value;
  });
}

/** One side of a conflict over an instance, a field or a part of one. Values are decoded as in a snapshot. */
function Version({ conflict, side }: { conflict: Conflict; side: Side | 'base' }): ReactNode {
  const { fields, modelClass } = useShape(conflict.model);
  const held = conflict[side];
  if (held === undefined)
    return <span className="absent">{side === 'base' ? 'absent' : 'deleted'}</span>;
  const [first, ...keys] = conflict.path.split('.');
  const outer = keys.length > 0 && fields.find(({ name }) => name === first);
  if (outer) {
    const part = partAt(outer, keys, held);
    return <span className="version">{part ? <Value {...part} roomy /> : String(held)}</span>;
  }
  const shown = conflict.path ? fields.filter(({ name }) => name === conflict.path) : fields;
  return shown.map((field) => {
    const value: unknown = conflict.path ? held : Reflect.get(held as object, field.name);
    const type = modelClass.fields[field.name] as AnyField;
    const stored = field.target || value === null ? (value as Json) : type.encode(value);
    return (
      <span key={field.name} className="version">
        {!conflict.path && <span className="muted">{fieldLabel(field)} </span>}
        <Value type={field} value={stored} roomy />
      </span>
    );
  });
}

interface ChoiceProps extends Pick<Props, 'names'> {
  readonly conflict: Conflict;
  readonly chosen: Side | undefined;
  onChoose(side: Side): void;
}

/** One conflict, with its two sides to choose from. */
export function Choice({ conflict, names, chosen, onChoose }: ChoiceProps): ReactElement {
  const group = useId();
  const { model, id, path } = conflict;
  return (
    <article className="panel">
      <header>
        <Subject model={model} id={id} />
        <code>{path}</code>
        <span className="spacer" />
        {path && (
          <span className="was">
            was <Version conflict={conflict} side="base" />
          </span>
        )}
      </header>
      <div className="sides">
        {SIDES.map((side) => (
          <label key={side}>
            <span className="side-name">
              <input
                type="radio"
                name={group}
                checked={chosen === side}
                onChange={() => onChoose(side)}
              />
              {names[side]}
            </span>
            <Version conflict={conflict} side={side} />
          </label>
        ))}
      </div>
    </article>
  );
}

/** Conflicts side by side. They are resolved together, once each has a choice. */
export function Conflicts({ conflicts, names, onResolve }: Props): ReactElement {
  const [choices, setChoices] = useState<ReadonlyMap<string, Side>>(new Map());
  const [shown, more] = usePaged(conflicts, PAGE);
  const keys = conflicts.map(keyOf);
  const decide = (conflict: Conflict): Side => {
    const side = choices.get(keyOf(conflict));
    if (side) return side;
    throw new ConflictError([conflict]);
  };
  return (
    <div className="stack">
      <div className="callout warning centred">
        <AlertIcon />
        <p>
          <strong>{counted(conflicts.length, 'conflict')}.</strong> Choose what to keep.
        </p>
        {conflicts.length > 1 &&
          SIDES.map((side) => (
            <Button key={side} onClick={() => setChoices(new Map(keys.map((key) => [key, side])))}>
              All {names[side].toLowerCase()}
            </Button>
          ))}
        <Button
          tone="primary"
          disabled={!keys.every((key) => choices.has(key))}
          onClick={() => onResolve(decide)}
        >
          Resolve
        </Button>
      </div>
      {shown.map((conflict) => {
        const key = keyOf(conflict);
        const onChoose = (side: Side): void => setChoices(new Map(choices).set(key, side));
        return <Choice key={key} chosen={choices.get(key)} {...{ conflict, names, onChoose }} />;
      })}
      {more}
    </div>
  );
}
