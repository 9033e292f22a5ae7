/** An answer from storage, which in memory comes at once. */
export type Soon<T> = T | Promise<T>;

/** Work on storage that leaves it to its caller whether answers take time. In memory it is atomic. */
export type Work<T> = Generator<unknown, T, unknown>;

/** Within such work, `yield* wait(x)` is `await x`. */
export function* wait<T>(answer: Soon<T>): Work<T> {
  return (yield answer) as T;
}

/** Runs work on storage that answers at once. */
export function runNow<T>(work: Work<T>): T {
  let step = work.next();
  while (!step.done) step = work.next(step.value);
  return step.value;
}

/** Runs work on storage that takes time. */
export async function runWork<T>(work: Work<T>): Promise<T> {
  let step = work.next();
  while (!step.done) step = work.next(await step.value);
  return step.value;
}
