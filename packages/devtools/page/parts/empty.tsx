import { AlertIcon, type Icon } from '@primer/octicons-react';
import type { ReactElement, ReactNode } from 'react';
import { messageOf } from './toasts.js';

interface Props {
  readonly icon: Icon;
  readonly title: string;
  readonly text?: string;
  readonly children?: ReactNode;
}

/** Says why there is nothing to show, and what to do next. */
export function Empty({ icon: Glyph, title, text, children }: Props): ReactElement {
  return (
    <div className="empty">
      <span className="empty-icon">
        <Glyph size={24} />
      </span>
      <h2>{title}</h2>
      {text && <p>{text}</p>}
      {children}
    </div>
  );
}

export function Problem({ error }: { readonly error: unknown }): ReactElement {
  return (
    <div className="callout danger" role="alert">
      <AlertIcon />
      <p>{messageOf(error)}</p>
    </div>
  );
}

/** Stands in for what is loading, or failed to. */
export function Pending({ error }: { readonly error?: unknown }): ReactElement {
  if (error) return <Problem error={error} />;
  return (
    <p className="loading" role="status">
      Loading…
    </p>
  );
}
