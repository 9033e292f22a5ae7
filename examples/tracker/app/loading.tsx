import { CloudOfflineIcon } from '@primer/octicons-react';
import { Component, type ReactNode, Suspense, useEffect, useState } from 'react';
import { BackRepoError } from 'stagekit';
import { useConnection } from './connect.js';

/** `useLoad` gives the same failure again for a moment. */
const RETRY_MS = 400;

interface Props {
  children: ReactNode;
  /** What is being loaded. A failure is forgotten when this changes. */
  subject?: unknown;
}

/** Stands in while a `useLoad` below it waits, and if one fails. */
export class Loading extends Component<Props, { error: Error | null }> {
  override state = { error: null };

  static getDerivedStateFromError = (error: Error) => ({ error });

  retry = () => this.setState({ error: null });

  override componentDidUpdate({ subject }: Props): void {
    if (this.state.error && subject !== this.props.subject) this.retry();
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (error) return <NotLoaded error={error} onRetry={this.retry} />;
    const spinner = <output className="spinner" aria-label="Loading" />;
    return <Suspense fallback={spinner}>{this.props.children}</Suspense>;
  }
}

/** Being offline is no fault, so it is said calmly, and mends itself. */
function NotLoaded({ error, onRetry }: { error: Error; onRetry: () => void }): ReactNode {
  const isOnline = useConnection() === 'online';
  const [failedOffline] = useState(error instanceof BackRepoError && !isOnline);
  useEffect(() => {
    if (!failedOffline || !isOnline) return;
    const timer = setTimeout(onRetry, RETRY_MS);
    return () => clearTimeout(timer);
  }, [failedOffline, isOnline, onRetry]);

  if (!failedOffline) return <Failure error={error} onRetry={onRetry} />;
  return (
    <div className="empty" role="status">
      <CloudOfflineIcon size={24} />
      <h2>Not on this device yet</h2>
      <p>It will show here when you are back online.</p>
    </div>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry: () => void }): ReactNode {
  return (
    <div className="empty" role="alert">
      <h2>This could not be loaded</h2>
      <p>{error.message}</p>
      <button type="button" onClick={onRetry}>
        Try again
      </button>
    </div>
  );
}
