// Has the page's partial stage hold instances for as long as they are shown or edited.
import {
  type ChangeSet,
  type Instance,
  type InstanceKey,
  type ModelClass,
  NotLoadedError,
  type Stage,
} from '@stagekit/core';
import { useStage, useWatch } from '@stagekit/react';
import { useCallback, useEffect, useState } from 'react';
import { groupBy } from '../parts/group-by.js';
import type { Loaded } from './derived.js';
import { useSession, useShape } from './session.js';
import { useStore } from './store.js';

/** The instances that components have asked for in one render. They are loaded and released together. */
interface Batch {
  readonly keys: InstanceKey[];
  readonly loading: Promise<() => void>;
  holders: number;
}

const gathering = new WeakMap<Stage, Batch>();

/** An instance if the stage holds it, `null` if there is none, and `undefined` if it is not loaded. */
export function peek(stage: Stage, model: ModelClass, id: string): Instance | null | undefined {
  try {
    return stage.get(model, id) ?? null;
  } catch (error) {
    if (error instanceof NotLoadedError) return undefined;
    throw error;
  }
}

/** Loads instances, with the refs that `include` names, until the function that it gives is called. */
export async function hold(
  stage: Stage,
  keys: readonly InstanceKey[],
  include: string[] = [],
): Promise<() => void> {
  const loads = await Promise.allSettled(
    [...groupBy(keys, ({ model }) => model)].map(([model, own]) => {
      const where = { id: { in: [...new Set(own.map(({ id }) => id))] } };
      return stage.load(stage.models[model] as ModelClass, { where, include: include as never[] });
    }),
  );
  const release = (): void => {
    for (const load of loads) if (load.status === 'fulfilled') stage.release(load.value);
  };
  const failed = loads.find((load) => load.status === 'rejected');
  if (!failed) return release;
  release();
  throw failed.reason;
}

/** Runs `work` while the stage holds these instances. Those that it edits stay afterwards. */
export async function holding<T>(
  stage: Stage,
  keys: readonly InstanceKey[],
  work: () => T,
): Promise<T> {
  const release = await hold(stage, keys);
  try {
    return await work();
  } finally {
    release();
  }
}

/** The instances that a stage must hold before it can apply a change set. */
export function keysIn({ added, updated, removed }: ChangeSet): InstanceKey[] {
  return [...added, ...updated, ...removed];
}

function join(stage: Stage, key: InstanceKey): Batch {
  const keys: InstanceKey[] = [];
  const start = (): Promise<() => void> => {
    gathering.delete(stage);
    return hold(stage, keys);
  };
  const batch = gathering.get(stage) ?? {
    keys,
    loading: Promise.resolve().then(start),
    holders: 0,
  };
  gathering.set(stage, batch);
  batch.keys.push(key);
  batch.holders++;
  return batch;
}

/** Holds an instance. Its `value` is `null` if there is none, and absent until that is known. */
export function useHeld(model: string, id: string | undefined): Loaded<Instance | null> {
  const stage = useStage();
  const { modelClass } = useShape(model);
  const isOnline = useStore(useSession().connection) === 'online';
  const [outcome, setOutcome] = useState<{ error?: unknown }>({});
  const [attempts, setAttempts] = useState(0);
  useEffect(() => {
    if (!id) return;
    const batch = join(stage, { model, id });
    batch.loading.then(
      () => setOutcome({}),
      (error: unknown) => setOutcome({ error }),
    );
    return () =>
      void batch.loading.then(
        (release) => --batch.holders === 0 && release(),
        () => {},
      );
  }, [stage, model, id, attempts]);
  // A load that failed is tried again when the host is back.
  useEffect(() => {
    if (isOnline && outcome.error) setAttempts((count) => count + 1);
  }, [isOnline]);
  const read = useCallback(
    () => (id ? peek(stage, modelClass, id) : null),
    [stage, modelClass, id],
  );
  useWatch(useCallback(() => typeof read() + Boolean(read()), [read]));
  return { value: read(), error: outcome.error };
}
