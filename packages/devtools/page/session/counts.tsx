import type { Stage } from '@stagekit/core';
import { StageProvider } from '@stagekit/react';
import { createContext, type ReactElement, type ReactNode, use, useMemo } from 'react';
import { useAnswer } from './answers.js';

const CountsContext = createContext<ReadonlyMap<string, number>>(new Map());

function CountsProvider({ children }: { readonly children: ReactNode }): ReactElement {
  const { value } = useAnswer('counts', {});
  const counts = useMemo(() => new Map(Object.entries(value ?? {})), [value]);
  return <CountsContext value={counts}>{children}</CountsContext>;
}

/** Provides the stage in view, and asks the host once for all who show its counts. */
export function ShownStage(props: { stage: Stage; children: ReactNode }): ReactElement {
  return (
    <StageProvider stage={props.stage}>
      <CountsProvider>{props.children}</CountsProvider>
    </StageProvider>
  );
}

/** How many instances each model has, by its name. It is empty until the host has answered. */
export function useCounts(): ReadonlyMap<string, number> {
  return use(CountsContext);
}

export function useCount(model: string): number | undefined {
  return useCounts().get(model);
}
