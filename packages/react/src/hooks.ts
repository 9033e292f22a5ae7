import {
  bindingKit,
  type ChangeSet,
  type Conflict,
  type Instance,
  type ModelClass,
  type Query,
  type QueryOptions,
} from '@stagekit/core';
import { useCallback, useContext, useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import { provided, StageContext, useStage } from './context.js';
import { copyOf } from './copy.js';
import { type Follow, Memory, Selection } from './selection.js';
import { unwrap } from './view.js';

const { isInstance, misuse, requireFunction, takesAtMost } = bindingKit;

/** The uncommitted changes of a stage, and the conflicts that a live pull met. */
export interface Status extends ChangeSet {
  readonly isDirty: boolean;
  readonly conflicts: readonly Conflict[];
}

function useSelection<T>(read: () => T, follow: Follow): T {
  const [memory] = useState(() => new Memory());
  const selection = useMemo(() => new Selection(read, follow, memory), [read, follow, memory]);
  const value = useSyncExternalStore(selection.subscribe, selection.get, selection.get);
  // Only after a render is it known what the new value leads to.
  useEffect(() => selection.prune(), [selection, value]);
  return value;
}

/**
 * The result of `read`, rendered again when its content changes. `read` may use props, refs,
 * queries and any stage, and needs no list of dependencies.
 */
export function useWatch<T>(read: () => T): T {
  return useSelection(requireFunction('useWatch', read), 'read');
}

/**
 * A view of an instance, which gets a new identity when one of its fields changes, or anything
 * read through its refs, inverses, getters and methods. Edits to it reach the instance.
 */
export function useInstance<T extends Instance>(
  model: ModelClass<T>,
  id: string | null | undefined,
): T | undefined;
export function useInstance<T extends Instance | null | undefined>(instance: T): T;
export function useInstance(
  given: ModelClass | Instance | null | undefined,
  id?: string | null,
): Instance | null | undefined {
  const stage = useContext(StageContext);
  const target = unwrap(given);
  if (typeof target !== 'function') {
    if (target && !isInstance(target))
      throw misuse('useInstance takes an instance, or a model and an id.');
    takesAtMost('useInstance of an instance', 1, [target, id]);
  }
  const read = useCallback(() => {
    if (typeof target !== 'function') return target;
    // `ready && id` gives `false` for none.
    return id || typeof id === 'number' ? provided(stage).get(target, id) : undefined;
  }, [stage, target, id]);
  return useSelection(read, 'whole');
}

/**
 * The rows of a live query, as views. It renders again when their members or order change, or a
 * field that was read from them. Options are compared by content, and a predicate by identity.
 */
export function useQuery<T extends Instance, P extends string = never, const O = never>(
  model: ModelClass<T>,
  options?: QueryOptions<NoInfer<T>, P, O>,
): readonly T[];
export function useQuery<T extends Instance>(query: Query<T>): readonly T[];
export function useQuery<T extends Instance>(
  source: ModelClass<T> | Query<T>,
  options: QueryOptions<T> = {},
): readonly T[] {
  const stage = useContext(StageContext);
  if (typeof source !== 'function') {
    if (typeof source?.pluck !== 'function') throw misuse('useQuery takes a model or a query.');
    takesAtMost('useQuery of a query', 1, [source, options]);
  }
  const [last] = useState<{ options?: QueryOptions<T> }>({});
  const stable = copyOf(options, last.options, unwrap);
  last.options = stable;
  const query = useMemo(
    () => (typeof source === 'function' ? provided(stage).query(source, stable) : source),
    [stage, source, stable],
  );
  return useRows(query, 'read');
}

/** The rows of a query as views, or none without a query. */
export function useRows<T extends Instance>(
  query: Query<T> | undefined,
  follow: Follow,
): readonly T[] {
  // Frozen rows tell the selection that the same array has the same content.
  const rows = useSelection(
    useCallback(() => Object.freeze(query?.rows ?? []), [query]),
    follow,
  );
  // A query is kept up edit by edit only while it has a subscriber.
  useEffect(() => query?.subscribe(() => {}), [query]);
  return rows;
}

/** What `stage.status()` gives, with `isDirty` and `conflicts`. */
export function useStatus(): Status;
export function useStatus(...surplus: unknown[]): Status {
  takesAtMost('useStatus', 0, surplus);
  const stage = useStage();
  const read = useCallback(
    () => ({ ...stage.status(), isDirty: stage.isDirty(), conflicts: stage.conflicts }),
    [stage],
  );
  return useWatch(read);
}
