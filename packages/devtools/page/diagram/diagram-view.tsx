import {
  AlertIcon,
  DownloadIcon,
  ScreenFullIcon,
  UndoIcon,
  WorkflowIcon,
  ZoomInIcon,
  ZoomOutIcon,
} from '@primer/octicons-react';
import {
  type ReactElement,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Setup } from '../../src/shared/protocol.js';
import { Button } from '../parts/button.js';
import { Dialog } from '../parts/dialog.js';
import { ViewHeader } from '../parts/frame.js';
import { saveFile } from '../parts/save-file.js';
import { messageOf } from '../parts/toasts.js';
import { counted } from '../parts/wording.js';
import { useSession } from '../session/session.js';
import { arrange } from './arrange.js';
import { type Camera, fitted, LEAST_ZOOM, MOST_ZOOM, zoomed } from './camera.js';
import { standalone } from './export-svg.js';
import { Figure } from './figure.js';
import { useGestures } from './gestures.js';
import { planOf } from './layout.js';
import { useLayout } from './use-layout.js';

const STEP = 1.25;

function keptIn({ layoutFile, readOnly }: Setup): string {
  if (layoutFile === undefined) return 'The layout is kept in this browser.';
  return readOnly ? 'Read-only, so moves are not saved.' : `The layout is kept in ${layoutFile}.`;
}

export default function DiagramView(): ReactElement {
  const session = useSession();
  const { shapes } = session;
  const plan = useMemo(() => planOf([...shapes.values()]), [shapes]);
  const layout = useLayout();
  const { positions } = layout;
  const drawing = useMemo(() => arrange(plan, positions ?? {}), [plan, positions]);
  const canvas = useRef<HTMLElement>(null);
  const figure = useRef<SVGSVGElement>(null);
  const [camera, look] = useState<Camera>({ x: 0, y: 0, zoom: 1 });
  const [isResetting, setResetting] = useState(false);
  const lastFit = useRef<Camera>(undefined);
  const fit = (shown = drawing): void => {
    lastFit.current = fitted(shown, canvas.current as HTMLElement);
    look(lastFit.current);
  };
  const isRead = positions !== undefined;
  useLayoutEffect(() => fit(), [isRead]);
  // The drawing follows the size of the window until the person pans or zooms.
  const onResize = useEffectEvent(() => camera === lastFit.current && fit());
  useEffect(() => {
    const observer = new ResizeObserver(() => onResize());
    observer.observe(canvas.current as HTMLElement);
    return () => observer.disconnect();
  }, []);

  // The first move fixes every box, so that a change to the models later shifts none of them.
  const unplaced = Object.fromEntries(
    drawing.boxes
      .filter(({ shape }) => !Object.hasOwn(positions ?? {}, shape.name))
      .map(({ shape, x, y }) => [shape.name, { x, y }]),
  );
  const gestures = useGestures({
    canvas,
    boxes: drawing.boxes,
    camera,
    look,
    onMove: ({ shape }, to) => layout.show({ ...unplaced, [shape.name]: to }),
    onDrop: ({ shape }, at) => layout.place({ ...unplaced, [shape.name]: at }),
  });
  const zoom = (factor: number): void => {
    const { clientWidth, clientHeight } = canvas.current as HTMLElement;
    look(zoomed(camera, factor, { x: clientWidth / 2, y: clientHeight / 2 }));
  };
  const reset = (): void => {
    layout.reset();
    fit(arrange(plan, {}));
    setResetting(false);
  };
  const note = `${counted(shapes.size, 'model')}, ${counted(drawing.relations.length, 'relation')}`;
  return (
    <>
      <ViewHeader title="Diagram" mark={<WorkflowIcon />} note={note}>
        <Button
          icon={DownloadIcon}
          onClick={() =>
            saveFile('models.svg', standalone(figure.current as SVGSVGElement, drawing))
          }
        >
          Export SVG
        </Button>
      </ViewHeader>
      {layout.error !== undefined && (
        <div className="banner" role="alert">
          <AlertIcon />
          <p>Moves are not being saved. {messageOf(layout.error)}</p>
          <Button onClick={layout.retry}>Try again</Button>
        </div>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrows move the view */}
      <section ref={canvas} className="canvas" aria-label="Diagram" tabIndex={0} {...gestures}>
        {isRead && <Figure ref={figure} drawing={drawing} camera={camera} />}
      </section>
      <div className="canvas-bar">
        <p className="muted">Drag a box, or use the arrow keys. {keptIn(session)}</p>
        <Button
          icon={UndoIcon}
          tone="quiet"
          disabled={Object.keys(positions ?? {}).length === 0}
          onClick={() => setResetting(true)}
        >
          Reset layout
        </Button>
        <Button
          icon={ZoomOutIcon}
          label="Zoom out"
          disabled={camera.zoom <= LEAST_ZOOM}
          onClick={() => zoom(1 / STEP)}
        />
        <Button
          icon={ZoomInIcon}
          label="Zoom in"
          disabled={camera.zoom >= MOST_ZOOM}
          onClick={() => zoom(STEP)}
        />
        <Button icon={ScreenFullIcon} label="Fit to the window" onClick={() => fit()} />
      </div>
      {isResetting && (
        <Dialog
          title="Reset the layout?"
          onClose={() => setResetting(false)}
          action={
            <Button tone="danger" onClick={reset}>
              Reset
            </Button>
          }
        >
          <p className="muted">Every box goes back to its automatic place.</p>
        </Dialog>
      )}
    </>
  );
}
