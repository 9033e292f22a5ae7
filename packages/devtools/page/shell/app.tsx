import { QuestionIcon } from '@primer/octicons-react';
import type { Stage } from '@stagekit/core';
import { type ComponentType, lazy, type ReactElement, useCallback, useEffect } from 'react';
import { Redirect } from 'wouter';
import { ChangesView } from '../changes/changes-view.js';
import { RefusedCells } from '../data/editing/refused-cells.js';
import { ModelView } from '../data/model-view.js';
import { Empty, Pending } from '../parts/empty.js';
import { Toasts } from '../parts/toasts.js';
import { UnsavedQuestion } from '../parts/unsaved-question.js';
import { ShownStage } from '../session/counts.js';
import { type Loaded, useLoaded } from '../session/derived.js';
import { dataUrl, openedIn, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { ConnectionBanner, PastBanner } from './banners.js';
import { Boundary } from './boundary.js';
import { ModelsBanner } from './models-banner.js';
import { Sidebar } from './sidebar.js';
import { StatusBar } from './status-bar.js';
import { useWindowEvents } from './window-events.js';

const loadInspector = () => import('../form/inspector.js');
const Inspector = lazy(loadInspector);

const VIEWS = new Map<string, ComponentType>([
  // Loaded with the page, since uncommitted edits must stay in reach while the host is away.
  ['changes', ChangesView],
  ['history', lazy(() => import('../history/history-view.js'))],
  ['events', lazy(() => import('../events/events-view.js'))],
  ['diagram', lazy(() => import('../diagram/diagram-view.js'))],
  ['backups', lazy(() => import('../backups/backups-view.js'))],
]);

/** The stage as of a revision, which is closed when the page moves on from it. */
function usePast(at: string | null): Loaded<Stage | undefined> {
  const { stage } = useSession();
  const load = useCallback(
    async () => (at === null ? undefined : stage.at(Number(at))),
    [stage, at],
  );
  const past = useLoaded(load);
  useEffect(() => () => void past.value?.close(), [past.value]);
  return at === null ? {} : past;
}

function CurrentView(): ReactElement {
  const { shapes } = useSession();
  const [view = '', name = ''] = usePlace().segments;
  const View = VIEWS.get(view);
  const shape = view === 'data' && shapes.get(name);
  if (View) return <View />;
  if (shape) return <ModelView key={name} shape={shape} />;
  if (view === '') return <Redirect replace to={dataUrl([...shapes.keys()][0] ?? '')} />;
  return (
    <Empty
      icon={QuestionIcon}
      title="There is nothing at this address"
      text="Choose a view or a model on the left."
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
  useWindowEvents(session);
  // Fetched once the first view is up, so that editing works even if the host then goes away.
  useEffect(() => void loadInspector(), []);
  return (
    <ShownStage stage={past.value ?? session.stage}>
      <div className="app">
        <a className="skip button" href="#view">
          Skip to the view
        </a>
        <Sidebar />
        <div className="workspace">
          <ConnectionBanner />
          <ModelsBanner />
          {at !== null && <PastBanner revision={Number(at)} />}
          <div className="panes">
            <main id="view" tabIndex={-1}>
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
        <Toasts />
        <UnsavedQuestion />
      </div>
    </ShownStage>
  );
}
