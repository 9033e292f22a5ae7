import { useState } from 'react';

/** Something that a button does, with whether it is under way and why it last failed. */
export interface Action<Args extends unknown[]> {
  readonly isBusy: boolean;
  readonly error: unknown;
  run(...args: Args): Promise<void>;
}

export function useAction<Args extends unknown[]>(work: (...args: Args) => unknown): Action<Args> {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const run = async (...args: Args): Promise<void> => {
    if (state.isBusy) return;
    setState({ isBusy: true });
    try {
      await work(...args);
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error });
    }
  };
  return { isBusy: state.isBusy, error: state.error, run };
}
