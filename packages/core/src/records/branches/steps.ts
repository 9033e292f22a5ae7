/** An answer from storage, which in memory comes at once. */
export type Soon<T> = T | Promise<T>;

/** Work on storage that leaves it to its caller whether answers take time. In memory it is atomic. */
export type Steps<T> = Generator<unknown, T, unknown>;

/** Within steps, `yield* wait(x)` is `await x`. */
export function* wait<T>(answer: Soon<T>): Steps<T> {
  return (yield answer) as T;
}

/** Runs steps on storage that answers at once. */
export function runNow<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

/** Runs steps on storage that takes time. */
export async function runSteps<T>(steps: Steps<T>): Promise<T> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value);
  return step.value;
}
