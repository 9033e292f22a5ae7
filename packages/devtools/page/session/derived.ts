import { type ChangeSet, queryKit, type Stage } from '@stagekit/core';
import { useEffect, useState, useSyncExternalStore } from 'react';
import { useSession } from './session.js';
import { Store } from './store.js';

const editions = new WeakMap<Stage, Store<number>>();
const statuses = new WeakMap<Stage, { edition: number; status: ChangeSet }>();

/** A number that grows with each edit, commit, pull and load. */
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

/** A stage's uncommitted changes, worked out once for all who ask. They stay `===` while equal. */
export function changesOf(stage: Stage): ChangeSet {
  const edition = editionOf(stage).value;
  const known = statuses.get(stage);
  if (known?.edition === edition) return known.status;
  const fresh = stage.status();
  const status =
    known && queryKit.equalJson(known.status as never, fresh as never) ? known.status : fresh;
  statuses.set(stage, { edition, status });
  return status;
}

/** The page's uncommitted changes. */
export function useChanges(): ChangeSet {
  const { stage } = useSession();
  return useSyncExternalStore(editionOf(stage).subscribe, () => changesOf(stage));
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
