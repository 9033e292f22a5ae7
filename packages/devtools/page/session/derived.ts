import type { ChangeSet, Stage } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { useEffect, useMemo, useState } from 'react';
import { useSession } from './session.js';
import { Store, useStore } from './store.js';

const editions = new WeakMap<Stage, Store<number>>();
const statuses = new WeakMap<Stage, { edition: number; status: ChangeSet }>();

/** A number that grows with each edit, commit and pull. */
function editionOf(stage: Stage): Store<number> {
  const known = editions.get(stage);
  if (known) return known;
  const edition = new Store(0);
  let reads = 0;
  stage.watch(
    () => [stage.isDirty(), stage.revision, reads++],
    () => edition.set(edition.value + 1),
  );
  editions.set(stage, edition);
  return edition;
}

/**
 * The result of a pass over the stage, made again after any edit. Unlike `useWatch`, it neither
 * notes each read nor copies the result, which for a whole table would cost more than the pass.
 */
export function useScan<T>(scan: (stage: Stage) => T): T {
  const stage = useStage();
  const edition = useStore(editionOf(stage));
  // The edition stands for what is read.
  return useMemo(() => scan(stage), [scan, stage, edition]);
}

/** The page's uncommitted changes, worked out once for all who show them. */
export function useChanges(): ChangeSet {
  const { stage } = useSession();
  const edition = useStore(editionOf(stage));
  const known = statuses.get(stage);
  if (known?.edition === edition) return known.status;
  const status = stage.status();
  statuses.set(stage, { edition, status });
  return status;
}

/** The outcome of a load. Both are absent while it is under way. */
export interface Loaded<T> {
  readonly value?: T;
  readonly error?: unknown;
}

/** Runs `load` whenever it gets a new identity. The last outcome stays until the next one is in. */
export function useLoaded<T>(load: () => Promise<T>): Loaded<T> {
  const [loaded, setLoaded] = useState<Loaded<T>>({});
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (value) => isCurrent && setLoaded({ value }),
      (error: unknown) => isCurrent && setLoaded({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, [load]);
  return loaded;
}
