import { Component, type ReactNode, Suspense } from 'react';

/** Stands in while a `useLoad` below it waits, and offers another try if one fails. */
export class Loading extends Component<{ children: ReactNode }, { error: Error | null }> {
  override state = { error: null };

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render(): ReactNode {
    const { error } = this.state;
    if (error) return <Failure error={error} onRetry={() => this.setState({ error: null })} />;
    const spinner = <output className="spinner" aria-label="Loading" />;
    return <Suspense fallback={spinner}>{this.props.children}</Suspense>;
  }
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
