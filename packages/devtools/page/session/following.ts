import type { BackRepo, Unsubscribe } from '@stagekit/core';

/**
 * Has a live stage hear of commits only between a call of the function that this gives, and a call of
 * the one which that gives. Call it before the stage is opened.
 */
export function followOnRequest(backRepo: BackRepo): () => Unsubscribe {
  const subscribe = backRepo.subscribe?.bind(backRepo);
  let notify = (): void => {};
  backRepo.subscribe = (listener) => {
    notify = listener;
    return () => {};
  };
  // A stream starts with the latest revision, so what was missed is fetched.
  return () => subscribe?.(() => notify()) ?? (() => {});
}
