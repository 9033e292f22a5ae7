import { QuestionIcon } from '@primer/octicons-react';
import { countChanges, type Stage, StageError } from '@stagekit/core';
import { lazy, type ReactElement, useCallback, useEffect, useRef } from 'react';
import { Redirect } from 'wouter';
import { useCellGuard } from '../branches/cell-guard.js';
import { GoneBanner, NoBranch } from '../branches/gone.js';
import { useIsGone } from '../branches/list.js';
import { RefusedCells } from '../data/editing/refused-cells.js';
import { ModelView } from '../data/model-view.js';
import { Empty, Pending } from '../parts/empty.js';
import { Toasts } from '../parts/toasts.js';
import { UnsavedQuestion } from '../parts/unsaved-question.js';
import { ShownStage } from '../session/counts.js';
import { type Loaded, useChanges, useLoaded } from '../session/derived.js';
import { dataUrl, openedIn, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { ConnectionBanner, PastBanner } from './banners.js';
import { Boundary } from './boundary.js';
import { useFocusKeeper } from './focus-keeper.js';
import { ModelsBanner } from './models-banner.js';
import { ShortcutList } from './shortcuts.js';
import { Sidebar } from './sidebar.js';
import { StatusBar } from './status-bar.js';
import { StrandedBanners } from './stranded-banner.js';
import { viewsOf } from './views.js';
import { useWindowEvents } from './window-events.js';

const loadInspector = () => import('../form/inspector.js');
const Inspector = lazy(loadInspector);

/** The stage as of a revision, which is closed when the page moves on from it. */
function usePast(at: string | null): Loaded<Stage | undefined> {
  const { stage } = useSession();
  const load = useCallback(async () => {
    if (at === null) return undefined;
    // Conflicts that this brings wait in the Changes view.
    if (Number(at) > stage.revision) await stage.pull().catch(() => {});
    if (/^\d+$/.test(at) && Number(at) <= stage.revision) return stage.at(Number(at));
    throw new StageError('HISTORY', `There is no revision "${at}". Choose one in History.`);
  }, [stage, at]);
  const past = useLoaded(load);
  useEffect(() => () => void past.value?.close(), [past.value]);
  return at === null ? {} : past;
}

function CurrentView(): ReactElement {
  const session = useSession();
  const { shapes, branch } = session;
  const isGone = useIsGone();
  const hasEdits = countChanges(useChanges()) > 0;
  const [view = '', name = ''] = usePlace().segments;
  const View = viewsOf(session).find(({ path }) => path === view)?.component;
  const shape = view === 'data' && shapes.get(name);
  // All that is left of a branch that has gone is what the page holds.
  if (isGone && view !== 'branches' && !(hasEdits && view === 'changes'))
    return hasEdits ? <Redirect replace to="/changes" /> : <NoBranch name={branch as string} />;
  if (View) return <View />;
  if (shape) return <ModelView key={name} shape={shape} />;
  if (view === '') return <Redirect replace to={dataUrl([...shapes.keys()][0] ?? '')} />;
  return (
    <Empty
      icon={QuestionIcon}
      title="There is nothing at this address"
      text="Choose a view or a model in the menu."
    />
  );
}

export function App(): ReactElement {
  const session = useSession();
  const { segments, query } = usePlace();
  const at = segments[0] === 'data' ? query.get('at') : null;
  const past = usePast(at);
  const isReady = at === null || past.value !== undefined;
  const { model = '', id } = openedIn(query);
  const opened = isReady && session.shapes.get(model);
  const isGone = useIsGone();
  const main = useRef<HTMLElement>(null);
  useWindowEvents(session);
  useFocusKeeper(main);
  useCellGuard();
  // Fetched once the first view is up, so that editing works even if the host then goes away.
  useEffect(() => void loadInspector(), []);
  return (
    <ShownStage stage={past.value ?? session.stage}>
      <div className="app">
        {/* biome-ignore lint/a11y/useValidAnchor: it is a link within the page, which must add no step for Back */}
        <a
          className="skip button"
          href="#view"
          onClick={(event) => {
            event.preventDefault();
            main.current?.focus();
          }}
        >
          Skip to the view
        </a>
        <Sidebar />
        <div className="workspace">
          {isGone ? <GoneBanner /> : <ConnectionBanner />}
          <ModelsBanner />
          <StrandedBanners />
          {at !== null && !past.error && <PastBanner revision={Number(at)} />}
          <div className="panes">
            <main ref={main} id="view" tabIndex={-1}>
              <Boundary key={segments[0]}>
                {isReady ? <CurrentView /> : <Pending error={past.error} />}
              </Boundary>
            </main>
            {opened && (
              <aside className="inspector" aria-label={`${model} form`}>
                <Boundary key={query.get('open')}>
                  <Inspector shape={opened} id={id} />
                </Boundary>
              </aside>
            )}
          </div>
          <RefusedCells />
          <StatusBar />
        </div>
        <ShortcutList />
        <Toasts />
        <UnsavedQuestion />
      </div>
    </ShownStage>
  );
}
