import {
  AppsIcon,
  DownloadIcon,
  GraphIcon,
  InboxIcon,
  PlusIcon,
  SearchIcon,
  TableIcon,
} from '@primer/octicons-react';
import { BackRepoError } from '@stagekit/core';
import { lazy, type ReactElement, Suspense, useState } from 'react';
import { Link } from 'wouter';
import type { Criteria } from '../../src/shared/questions.js';
import { Button } from '../parts/button.js';
import { Empty, Pending, Problem } from '../parts/empty.js';
import { ViewHeader } from '../parts/frame.js';
import { ModelMark } from '../parts/marks.js';
import { amount } from '../parts/wording.js';
import { useCount } from '../session/counts.js';
import type { Shape } from '../session/models.js';
import { adjust, here, openedIn, opening, usePlace } from '../session/place.js';
import { useEditable, useSession } from '../session/session.js';
import { Cards } from './cards.js';
import { PasteField, usePaste } from './editing/paste.js';
import { ExportDialog } from './export-dialog.js';
import { parseFilter } from './filters.js';
import { Grid } from './grid.js';
import { useRows } from './rows.js';
import { useSelection } from './selection.js';
import { SelectionBar } from './selection-bar.js';
import { subjectsOf } from './subjects.js';
import { Toolbar } from './toolbar.js';

const Charts = lazy(() => import('../charts/charts.js'));

const LAYOUTS = [
  [undefined, 'Table', TableIcon],
  ['cards', 'Cards', AppsIcon],
  ['charts', 'Charts', GraphIcon],
] as const;

/** The rows that the URL asks for. What makes no sense in it is left out. */
function useCriteria(shape: Shape, query: URLSearchParams): Criteria {
  const subjects = subjectsOf(useSession().shapes, shape);
  const filters = query
    .getAll('where')
    .map((text) => parseFilter(subjects, text))
    .filter((filter) => filter !== undefined)
    .map((tests) => tests.map(({ subject, ...test }) => ({ ...test, path: subject.path })));
  return {
    model: shape.name,
    search: query.get('q') ?? '',
    filters,
    sort: ['id', ...shape.fields.map(({ name }) => name)].find(
      (name) => name === query.get('sort'),
    ),
    descending: query.has('desc'),
  };
}

/** A model's instances, as a table, cards or charts. */
export function ModelView({ shape }: { readonly shape: Shape }): ReactElement {
  const { name } = shape;
  const { query } = usePlace();
  const editable = useEditable();
  const criteria = useCriteria(shape, query);
  const { value: rows, error } = useRows(criteria);
  const selection = useSelection(criteria);
  const [paste, pasteDialog] = usePaste(shape);
  const [isExporting, setExporting] = useState(false);
  const total = useCount(name);
  const layout = query.get('as') ?? undefined;
  const opened = openedIn(query);
  const openId = opened.model === name ? opened.id : undefined;
  const create = editable && (
    <Link className="button primary" href={here(opening(name))}>
      <PlusIcon size={14} /> New
    </Link>
  );

  const body = (): ReactElement => {
    if (!rows) return <Pending error={error} />;
    const { search, filters } = rows.criteria;
    if (rows.count === 0 && (total === 0 || (!search && !filters?.length))) {
      const text = editable ? 'Add the first one, or drop a file here to import it.' : undefined;
      return <Empty icon={InboxIcon} title={`There is no ${name} yet`} text={text} />;
    }
    if (rows.count === 0) {
      return (
        <Empty icon={SearchIcon} title="Nothing matches" text="Try other words, or fewer filters.">
          <Button onClick={() => adjust({ q: undefined, where: undefined })}>Show all</Button>
        </Empty>
      );
    }
    if (layout === 'charts')
      return <Charts shape={shape} criteria={{ ...criteria, sort: undefined }} />;
    const list = { shape, rows, openId, selection: editable ? selection : undefined };
    return layout === 'cards' ? (
      <Cards key={JSON.stringify(rows.criteria)} {...list} />
    ) : (
      <Grid {...list} onPaste={editable ? paste : undefined} />
    );
  };

  const part = rows && rows.count < (total ?? 0) ? `${amount(rows.count)} of ` : '';
  const note = total !== undefined && (
    <>
      {part + amount(total)}
      <span className="roomy-only">{total === 1 ? ' instance' : ' instances'}</span>
    </>
  );
  return (
    <>
      <ViewHeader title={name} mark={<ModelMark model={name} />} note={note}>
        <nav className="segments" aria-label="Layout">
          {LAYOUTS.map(([value, label, Glyph]) => (
            <Link
              key={label}
              href={here({ as: value })}
              aria-current={layout === value && 'page'}
              aria-label={label}
            >
              <Glyph size={14} /> <span>{label}</span>
            </Link>
          ))}
        </nav>
        <Button
          icon={DownloadIcon}
          aria-label="Export"
          disabled={!rows?.count}
          onClick={() => setExporting(true)}
        >
          <span className="roomy-only">Export</span>
        </Button>
        {create}
      </ViewHeader>
      <Toolbar shape={shape}>
        {editable && (
          <SelectionBar shape={shape} selection={selection} matching={rows?.count ?? 0} />
        )}
      </Toolbar>
      {rows && error !== undefined && !(error instanceof BackRepoError) && (
        <Problem error={error} />
      )}
      <Suspense fallback={<Pending />}>{body()}</Suspense>
      {editable && rows && layout === undefined && <PasteField onPaste={paste} />}
      {pasteDialog}
      {rows && isExporting && <ExportDialog rows={rows} onClose={() => setExporting(false)} />}
    </>
  );
}
