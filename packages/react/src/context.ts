import { type AnyModels, bindingKit, type Stage, StageError } from '@stagekit/core';
import { createContext, createElement, type ReactElement, type ReactNode, useContext } from 'react';

export const StageContext = createContext<Stage | undefined>(undefined);

/** Gives an open stage to the hooks below it. It never closes the stage. */
export function StageProvider(props: {
  readonly stage: Stage;
  readonly children?: ReactNode;
}): ReactElement {
  if (bindingKit.isThenable(props.stage))
    throw new StageError('USAGE', 'StageProvider was given a promise. Await Stage.open first.');
  return createElement(StageContext.Provider, { value: props.stage }, props.children);
}

/** The stage of the nearest `StageProvider`. Reading from it does not render anything again. */
export function useStage<Models = AnyModels>(): Stage<Models> {
  return provided(useContext(StageContext));
}

export function provided(stage: Stage | undefined): Stage {
  if (stage) return stage;
  throw new StageError('USAGE', 'This hook needs a stage. Render it inside <StageProvider stage>.');
}
