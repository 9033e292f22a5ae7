import { type ReactElement, type ReactNode, useEffect } from 'react';
import { useSession } from '../session/session.js';

interface Props {
  readonly title: string;
  readonly mark: ReactNode;
  readonly note?: ReactNode;
  readonly children?: ReactNode;
}

/** The heading of a view, with its actions. It also names the browser's tab. */
export function ViewHeader({ title, mark, note, children }: Props): ReactElement {
  const stageTitle = useSession().title;
  useEffect(() => {
    document.title = `${title} · ${stageTitle} · Stagekit`;
  }, [title, stageTitle]);
  return (
    <header className="view-header">
      {mark}
      <h1>{title}</h1>
      <span className="note">{note}</span>
      {children}
    </header>
  );
}

/** The part of a view that scrolls, by keyboard too. */
export function Scroller(props: { label: string; children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
    <section className="scroller" aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}
