// The page holds only what it shows. What needs all the data is asked of the host, which answers as
// if the page's uncommitted changes were committed.
import type { Stage } from '@stagekit/core';
import { useStage, useWatch } from '@stagekit/react';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Answer, Question, Standpoint, Topic } from '../../src/shared/questions.js';
import { changesOf, type Loaded, useChanges } from './derived.js';
import { ask } from './host.js';
import { type Session, useSession } from './session.js';
import { useStore } from './store.js';

/** An outcome, which `isStale` while it belongs to an earlier question. */
export interface Answered<T> extends Loaded<T> {
  readonly isStale: boolean;
}

/** Where the stage in view stands: at the present with its edits, or in the past. */
export function standpointOf(session: Session, stage: Stage): Standpoint {
  return stage === session.stage ? { changes: changesOf(stage) } : { revision: stage.revision };
}

/** Asks once, about the stage in view. */
export function askAbout<T extends Topic>(
  session: Session,
  stage: Stage,
  topic: T,
  question: Question<T>,
): Promise<Answer<T>> {
  const standpoint = standpointOf(session, stage);
  return ask('data', {}, JSON.stringify({ topic, question, standpoint }));
}

/**
 * Runs `load` for each `key`, and again after an edit, a commit or a reconnection. One run is under
 * way at a time, so a burst costs two. The last value stays, also beside the error of a later run.
 */
export function useFollowed<T>(
  key: string | undefined,
  load: () => Promise<T>,
  release?: (value: T) => void,
): Answered<T> {
  const session = useSession();
  const stage = useStage();
  const changes = useChanges();
  const revision = useWatch(() => stage.revision);
  const isOnline = useStore(session.connection) === 'online';
  const [outcome, setOutcome] = useState<Loaded<T> & { key?: string; stage?: Stage }>({});
  const state = useRef<'idle' | 'running' | 'outdated' | 'unmounted'>('idle');
  const drop = useEffectEvent((value: T) => release?.(value));
  const run = useEffectEvent(async (): Promise<void> => {
    if (key === undefined) return;
    state.current = 'running';
    const next: Loaded<T> = await load().then(
      (value) => ({ value }),
      (error: unknown) => ({ error }),
    );
    const then = state.current as typeof state.current | 'outdated' | 'unmounted';
    if (then === 'unmounted') return void (next.value !== undefined && drop(next.value));
    setOutcome((last) => ({
      ...(last.stage === stage && { value: last.value, key: last.key }),
      ...next,
      ...('value' in next && { key }),
      stage,
    }));
    state.current = 'idle';
    if (then === 'outdated') void run();
  });
  useEffect(() => {
    if (state.current === 'idle' || state.current === 'unmounted') void run();
    else state.current = 'outdated';
  }, [key, stage, changes, revision, isOnline]);
  useEffect(
    () => () => {
      state.current = 'unmounted';
    },
    [],
  );
  const { value, error } = outcome;
  useEffect(() => () => void (value !== undefined && drop(value)), [value]);
  if (key === undefined || outcome.stage !== stage) return { isStale: true };
  return { value, error, isStale: outcome.key !== key };
}

/** The host's answer, kept current. With no question, nothing is asked. */
export function useAnswer<T extends Topic>(
  topic: T,
  question: Question<T> | undefined,
): Answered<Answer<T>> {
  const session = useSession();
  const stage = useStage();
  return useFollowed(question && JSON.stringify([topic, question]), () =>
    askAbout(session, stage, topic, question as Question<T>),
  );
}
