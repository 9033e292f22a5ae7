import {
  DownloadIcon,
  ScreenFullIcon,
  WorkflowIcon,
  ZoomInIcon,
  ZoomOutIcon,
} from '@primer/octicons-react';
import { type ReactElement, useCallback, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { Button } from '../parts/button.js';
import { ViewHeader } from '../parts/frame.js';
import { saveFile } from '../parts/save-file.js';
import { counted } from '../parts/wording.js';
import { useSession } from '../session/session.js';
import { standalone } from './export-svg.js';
import { Figure } from './figure.js';
import { draw } from './layout.js';

const STEP = 1.25;
const LARGEST_FIT = 1.35;

export default function DiagramView(): ReactElement {
  const { shapes } = useSession();
  const drawing = useMemo(() => draw([...shapes.values()]), [shapes]);
  const canvas = useRef<HTMLDivElement>(null);
  const figure = useRef<SVGSVGElement>(null);
  const [zoom, setZoom] = useState(1);
  const fit = useCallback(() => {
    const { offsetWidth, offsetHeight } = canvas.current as HTMLElement;
    setZoom(
      Math.min(LARGEST_FIT, (offsetWidth - 1) / drawing.width, (offsetHeight - 1) / drawing.height),
    );
  }, [drawing]);
  useLayoutEffect(fit, [fit]);
  const note = `${counted(shapes.size, 'model')}, ${counted(drawing.relations.length, 'relation')}`;
  return (
    <>
      <ViewHeader title="Diagram" mark={<WorkflowIcon />} note={note}>
        <Button
          icon={ZoomOutIcon}
          label="Zoom out"
          disabled={zoom < 0.1}
          onClick={() => setZoom(zoom / STEP)}
        />
        <Button
          icon={ZoomInIcon}
          label="Zoom in"
          disabled={zoom > 3}
          onClick={() => setZoom(zoom * STEP)}
        />
        <Button icon={ScreenFullIcon} label="Fit to the window" onClick={fit} />
        <Button
          icon={DownloadIcon}
          onClick={() => saveFile('models.svg', standalone(figure.current as SVGSVGElement))}
        >
          Export SVG
        </Button>
      </ViewHeader>
      <div
        ref={canvas}
        className="canvas"
        onPointerMove={({ buttons, currentTarget, movementX, movementY }) => {
          if (buttons === 1) currentTarget.scrollBy(-movementX, -movementY);
        }}
      >
        <Figure ref={figure} drawing={drawing} zoom={zoom} />
      </div>
    </>
  );
}
