import { bindingKit, type Instance, type LoadOptions, type ModelClass } from '@stagekit/core';
import { useEffect, useReducer } from 'react';
import { useStage } from './context.js';
import { useRows } from './hooks.js';
import { sharedLoad } from './loads.js';

const { isPlainObject, knownOptions, misuse, takesAtMost } = bindingKit;

/**
 * Loads an instance, or the rows of a query, and gives live views. It suspends until they are there,
 * and holds them while the component is mounted. Options are compared by content.
 */
export function useLoad<T extends Instance, const I extends string = never>(
  model: ModelClass<T>,
  id: string | null | undefined,
  options?: Pick<LoadOptions<NoInfer<T>, never, never, I>, 'include'>,
): T | undefined;
export function useLoad<
  T extends Instance,
  P extends string = never,
  const O = never,
  const I extends string = never,
>(model: ModelClass<T>, options: LoadOptions<NoInfer<T>, P, O, I>): readonly T[];
export function useLoad(
  model: ModelClass,
  ...args: [idOrOptions: unknown, options?: object]
): Instance | readonly Instance[] | undefined {
  const stage = useStage();
  const [first, second = {}] = args;
  const isList = isPlainObject(first);
  const isId = !first || typeof first === 'string';
  if (typeof model !== 'function' || !(0 in args) || !(isList || isId))
    throw misuse('useLoad takes a model, and an id or options. The options {} load every row.');
  if (isList) takesAtMost('useLoad with options', 2, [model, ...args]);
  // As a query, an id is followed while it has no instance too.
  const options = isList
    ? first
    : first && { ...knownOptions('useLoad', second, { include: null }), where: { id: first } };
  const load = options ? sharedLoad(stage, model, options) : undefined;

  const [, renderAgain] = useReducer((renders: number) => renders + 1, 0);
  // A load may have run out since the render, as in a hidden tree. Another render loads again.
  useEffect(() => load && (load.hold() ?? renderAgain()), [load]);
  const rows = useRows(load?.read(), isList ? 'read' : 'whole');
  return isList ? rows : rows[0];
}
