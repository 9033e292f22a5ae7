import {
  AppsIcon,
  GraphIcon,
  InboxIcon,
  PlusIcon,
  SearchIcon,
  TableIcon,
  TrashIcon,
} from '@primer/octicons-react';
import type { Instance, Stage } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import {
  lazy,
  type ReactElement,
  Suspense,
  useCallback,
  useDeferredValue,
  useMemo,
  useState,
} from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { ViewHeader } from '../parts/frame.js';
import { ModelMark } from '../parts/marks.js';
import { amount, counted } from '../parts/wording.js';
import { useScan } from '../session/derived.js';
import type { Shape } from '../session/models.js';
import { adjust, here, openedIn, opening, usePlace } from '../session/place.js';
import { useEditable, useSession } from '../session/session.js';
import { Cards } from './cards.js';
import { DeleteDialog } from './delete-dialog.js';
import { parseFilter } from './filters.js';
import { Grid } from './grid.js';
import { type Rows, selectRows } from './rows.js';
import { subjectsOf } from './subjects.js';
import { Toolbar } from './toolbar.js';

const Charts = lazy(() => import('../charts/charts.js'));

const LAYOUTS = [
  [undefined, 'Table', TableIcon],
  ['cards', 'Cards', AppsIcon],
  ['charts', 'Charts', GraphIcon],
] as const;

/** The rows that the URL asks for, and text that changes when it asks for others. */
function useRows(shape: Shape, query: URLSearchParams): [Rows, string] {
  const { shapes } = useSession();
  const relevant = [...query].filter(([name]) => ['q', 'where', 'sort', 'desc'].includes(name));
  const asked = useDeferredValue(new URLSearchParams(relevant).toString());
  const scan = useCallback(
    (stage: Stage) => {
      const given = new URLSearchParams(asked);
      const subjects = subjectsOf(shapes, shape);
      return selectRows(stage, shapes, shape, {
        search: given.get('q') ?? '',
        filters: given
          .getAll('where')
          .map((text) => parseFilter(subjects, text))
          .filter((filter) => filter !== undefined),
        sort: given.get('sort'),
        descending: given.has('desc'),
      });
    },
    [shapes, shape, asked],
  );
  return [useScan(scan), asked];
}

/** The ticked instances. Only those among the rows count, so nothing out of view is deleted. */
function useSelection(
  rows: Rows,
): [Instance[], (ids: readonly string[], isSelected: boolean) => void] {
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const select = useCallback((ids: readonly string[], isSelected: boolean) => {
    setTicked((before) => {
      const after = new Set(before);
      for (const id of ids) after[isSelected ? 'add' : 'delete'](id);
      return after;
    });
  }, []);
  const chosen = useMemo(
    () => (ticked.size > 0 ? rows.all().filter(({ id }) => ticked.has(id)) : []),
    [rows, ticked],
  );
  return [chosen, select];
}

/** A model's instances, as a table, cards or charts. */
export function ModelView({ shape }: { readonly shape: Shape }): ReactElement {
  const { name } = shape;
  const { query } = usePlace();
  const editable = useEditable();
  const [rows, asked] = useRows(shape, query);
  const [chosen, onSelect] = useSelection(rows);
  const ids = useMemo(() => new Set(chosen.map(({ id }) => id)), [chosen]);
  const [isDeleting, setDeleting] = useState(false);
  const total = useStage().count(shape.modelClass);
  const layout = query.get('as') ?? undefined;
  const opened = openedIn(query);
  const openId = opened.model === name ? opened.id : undefined;
  const list = { shape, rows, openId, selected: editable ? ids : undefined, onSelect, asked };
  const create = editable && (
    <Link className="button primary" href={here(opening(name))}>
      <PlusIcon size={14} /> New
    </Link>
  );

  const body = (): ReactElement => {
    if (total === 0) {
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
    if (layout === 'charts') return <Charts shape={shape} rows={rows} />;
    return layout === 'cards' ? <Cards key={asked} {...list} /> : <Grid {...list} />;
  };

  const part = rows.count < total ? `${amount(rows.count)} of ` : '';
  return (
    <>
      <ViewHeader
        title={name}
        mark={<ModelMark model={name} />}
        note={part + counted(total, 'instance')}
      >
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
        {create}
      </ViewHeader>
      <Toolbar shape={shape}>
        {editable && chosen.length > 0 && (
          <Button tone="danger" icon={TrashIcon} onClick={() => setDeleting(true)}>
            Delete {amount(chosen.length)}
          </Button>
        )}
      </Toolbar>
      <Suspense fallback={<Pending />}>{body()}</Suspense>
      {isDeleting && (
        <DeleteDialog
          instances={chosen}
          onDeleted={() => onSelect([...ids], false)}
          onClose={() => setDeleting(false)}
        />
      )}
    </>
  );
}
