import { type Instance, labelOf, modelOf } from '@stagekit/core';
import { useWatch } from '@stagekit/react';
import { createContext, type ReactElement, use, useCallback } from 'react';
import { Link } from 'wouter';
import { useHeld } from '../session/loading.js';
import { here, opening, usePlace } from '../session/place.js';
import { useShape } from '../session/session.js';
import { tinted } from './marks.js';

interface Props {
  readonly model: string;
  readonly id: string;
}

/** It is -1 within a table, whose own keys reach its links. */
export const LinkTabIndex = createContext<-1 | undefined>(undefined);

/** An instance's label. One that has only an id goes by its model too. */
export function nameOf(instance: Instance): string {
  const label = labelOf(instance);
  return label === instance.id ? `${modelOf(instance).modelName} ${label}` : label;
}

/** The live name of an instance, or `undefined` while the stage lacks it. It loads the instance. */
export function useName(model: string, id: string): string | undefined {
  const instance = useHeld(model, id).value;
  return useWatch(useCallback(() => (instance ? nameOf(instance) : undefined), [instance]));
}

/** A link that opens an instance beside the view. */
export function RefLink({ model, id }: Props): ReactElement {
  const name = useName(model, id);
  const style = tinted(useShape(model).hue);
  // The link keeps the rest of the URL, so it has to follow it.
  usePlace();
  if (name === undefined) return <span className="chip">{`${model} ${id}`}</span>;
  return (
    <Link
      className="chip ref"
      style={style}
      href={here(opening(model, id))}
      dir="auto"
      tabIndex={use(LinkTabIndex)}
    >
      {name}
    </Link>
  );
}
