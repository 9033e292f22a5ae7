import { AlertIcon } from '@primer/octicons-react';
import { Component, type ReactNode, Suspense } from 'react';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { messageOf } from '../parts/toasts.js';

/** Keeps a view that fails, or is still loading, from taking the page and its edits along. */
export class Boundary extends Component<{ children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError(error: unknown): { error: unknown } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return <Suspense fallback={<Pending />}>{this.props.children}</Suspense>;
    return (
      <Empty icon={AlertIcon} title="This view cannot be shown" text={messageOf(error)}>
        <Button onClick={() => this.setState({ error: undefined })}>Try again</Button>
      </Empty>
    );
  }
}
