/** How far a long piece of work has got. */
export interface Progress {
  /** What is counted, such as `rows of Book written`. */
  readonly what: string;
  readonly done: number;
  /** Left out where it is not known in advance. */
  readonly total?: number | undefined;
}

const listeners = new Set<(progress: Progress) => void>();
const ignore = (): void => {};
const TOLD_EVERY = 256;

/** Hears of all long work in this process, synchronously. It gives the function that stops that. */
export function onProgress(listener: (progress: Progress) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Gives the function that counts work as done. It does nothing while nobody listens. */
export function meter(what: string, total?: number): (amount?: number) => void {
  if (listeners.size === 0) return ignore;
  const stride = total === undefined ? TOLD_EVERY : Math.min(TOLD_EVERY, total / 100);
  let [done, told] = [0, 0];
  return (amount = 1) => {
    done += amount;
    if (done - told < stride && done !== total) return;
    told = done;
    for (const listener of listeners) listener({ what, done, total });
  };
}
