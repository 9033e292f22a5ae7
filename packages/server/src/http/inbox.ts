import type { backRepoKit as kit } from '@stagekit/core';
import type { Push } from '../wire/protocol.js';

const MOST_KEPT = 1000;

/** The changes that were pushed and not yet pulled, so that a live pull needs no request. */
export class Inbox {
  #pushes: Push[] = [];

  add(push: Push): void {
    if (this.#pushes.length >= MOST_KEPT) this.#pushes = [{ revision: push.revision }];
    else this.#pushes.push(push);
  }

  clear(): void {
    this.#pushes = [];
  }

  /** Empties the inbox. It gives the news since `base` if it held all of it, with no gap. */
  take(base: kit.Base): kit.News | undefined {
    const pushes = this.#pushes;
    this.clear();
    const last = pushes.at(-1);
    if (!last || pushes.some(({ steps }) => !steps)) return undefined;
    const steps: kit.PackedChanges[] = [];
    let { revision, mark } = base;
    for (const push of pushes) {
      const starts = [{ revision: push.from, id: push.base }, ...(push.also ?? [])];
      if (!starts.some((start) => start.revision === revision && start.id === mark)) continue;
      steps.push(...(push.steps ?? []));
      [revision, mark] = [push.revision, push.id];
    }
    return revision === last.revision && mark === last.id ? { revision, mark, steps } : undefined;
  }
}
