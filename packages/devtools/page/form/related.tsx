import {
  ChevronLeftIcon,
  ChevronRightIcon,
  PlusIcon,
  TableIcon,
  UnlinkIcon,
} from '@primer/octicons-react';
import type { FieldDescription } from '@stagekit/core';
import { type ReactElement, useEffect, useId, useRef, useState } from 'react';
import { Link } from 'wouter';
import { filterText } from '../data/filters.js';
import { useRows } from '../data/rows.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { Empty, Problem } from '../parts/empty.js';
import { ModelMark } from '../parts/marks.js';
import { useName } from '../parts/ref-link.js';
import { amount } from '../parts/wording.js';
import type { Shape } from '../session/models.js';
import { dataUrl } from '../session/place.js';
import { useEditable, useSession } from '../session/session.js';
import { NewForm } from './new-form.js';
import { RelatedTable } from './related-table.js';

/** A field of `from` that can refer to the instance `id`. */
interface Relation {
  readonly from: Shape;
  readonly field: FieldDescription;
  readonly id: string;
}

const PAGE = 10;

function AddDialog(props: Relation & { onAdded(): void; onClose(): void }): ReactElement {
  const { from, field, id, onAdded, onClose } = props;
  const name = useName(field.target as string, id) ?? id;
  const formId = useId();
  const unsaved = useRef<() => string | undefined>(null);
  return (
    <Dialog
      title={`New ${from.name} for “${name}”`}
      unsaved={() => unsaved.current?.()}
      onClose={onClose}
      action={
        <Button tone="primary" type="submit" form={formId}>
          Add {from.name}
        </Button>
      }
    >
      <NewForm
        shape={from}
        formId={formId}
        preset={{ [field.name]: field.kind === 'refs' ? [id] : id }}
        unsavedRef={unsaved}
        onAdded={() => {
          onAdded();
          onClose();
        }}
      />
    </Dialog>
  );
}

function Section({ inverse, ...relation }: Relation & { inverse?: string }): ReactElement {
  const { from, field, id } = relation;
  const editable = useEditable();
  const operator = field.kind === 'refs' ? 'has' : 'eq';
  const { value: rows, error } = useRows({
    model: from.name,
    filters: [[{ path: field.name, operator, operand: id }]],
  });
  const [wanted, setWanted] = useState(0);
  const [isAdding, setAdding] = useState(false);
  const count = rows?.count ?? 0;
  const lastPage = Math.max(0, Math.ceil(count / PAGE) - 1);
  const page = Math.min(wanted, lastPage);
  const [start, end] = [page * PAGE, Math.min(count, (page + 1) * PAGE)];
  const show = rows?.show;
  useEffect(() => show?.(start, start + PAGE - 1), [show, start]);
  const path = `${from.name}.${field.name}`;
  // A button that is disabled would drop the focus.
  const turn = (to: number) => ({
    'aria-disabled': to < 0 || to > lastPage,
    onClick: () => setWanted(Math.max(0, Math.min(to, lastPage))),
  });
  return (
    <section className="referrers panel" aria-label={path}>
      <header>
        <ModelMark model={from.name} />
        <h3>{inverse ?? from.name}</h3>
        <span className="muted">{rows && amount(count)}</span>
        <code>{inverse ? path : `by ${field.name}`}</code>
        <span className="spacer" />
        {count > 0 && (
          <Link
            className="button icon-only quiet"
            href={dataUrl(from.name, { where: filterText(field.name, operator, id) })}
            aria-label={`Show ${amount(count)} in a table`}
            title="Search, sort and edit these in the full table"
          >
            <TableIcon size={14} />
          </Link>
        )}
        {editable && (
          <Button
            tone="quiet"
            icon={PlusIcon}
            aria-label={`Add to ${path}`}
            onClick={() => setAdding(true)}
          >
            Add
          </Button>
        )}
      </header>
      {error !== undefined && <Problem error={error} />}
      {rows && count > 0 && (
        <RelatedTable
          shape={from}
          through={field}
          rows={Array.from({ length: end - start }, (_, at) => rows.at(start + at))}
        />
      )}
      {count > PAGE && (
        <footer>
          <span className="spacer" aria-live="polite">
            {amount(start + 1)}–{amount(end)} of {amount(count)}
          </span>
          <Button icon={ChevronLeftIcon} label="Previous page" {...turn(page - 1)} />
          <Button icon={ChevronRightIcon} label="Next page" {...turn(page + 1)} />
        </footer>
      )}
      {isAdding && (
        <AddDialog
          {...relation}
          // Rows are in the order in which they were added.
          onAdded={() => setWanted(Math.floor(count / PAGE))}
          onClose={() => setAdding(false)}
        />
      )}
    </section>
  );
}

/** A table for each field that can refer to an instance, under the name of its inverse if it has one. */
export function Related({ shape, id }: { shape: Shape; id: string }): ReactElement {
  const sections = [...useSession().shapes.values()].flatMap((from) =>
    from.fields
      .filter(({ target }) => target === shape.name)
      .map((field) => {
        const inverse = shape.inverses.find(
          ({ target, of }) => target === from.name && of === field.name,
        );
        const key = `${from.name}.${field.name}`;
        return <Section key={key} inverse={inverse?.name} {...{ from, field, id }} />;
      }),
  );
  if (sections.length === 0)
    return <Empty icon={UnlinkIcon} title={`No model refers to ${shape.name}`} />;
  return <div className="inspector-body">{sections}</div>;
}
