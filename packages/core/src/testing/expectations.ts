import { StageError } from '../index.js';

/** A back repo did something that the interface rules out. */
class ConformanceFailure extends Error {
  override name = 'ConformanceFailure';
}

function spell(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, part: unknown) {
    const raw = this[key];
    if (raw instanceof Date) return { Date: part };
    if (raw instanceof Uint8Array) return { Uint8Array: [...raw] };
    if (part instanceof Map || part instanceof Set) return { [part.constructor.name]: [...part] };
    if (typeof part === 'bigint') return { bigint: String(part) };
    if (typeof part === 'number' && !Number.isFinite(part)) return { number: String(part) };
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/** Fails unless the two are deeply equal. */
export function expectEqual(actual: unknown, expected: unknown, what: string): void {
  const [found = 'undefined', wanted = 'undefined'] = [spell(actual), spell(expected)];
  if (found === wanted) return;
  let at = 0;
  while (found[at] === wanted[at]) at++;
  const near = (text: string): string => text.slice(Math.max(0, at - 100), at + 100);
  throw new ConformanceFailure(`${what}: expected ${near(wanted)}, but found ${near(found)}`);
}

/** Fails unless the promise rejects with a `StageError` that has this code. */
export async function expectRefusal(attempt: Promise<unknown>, code: string): Promise<void> {
  const cause = await attempt.then(
    () => 'success',
    (error: unknown) => error,
  );
  if (cause instanceof StageError && cause.code === code) return;
  throw new ConformanceFailure(`Expected an error with code ${code}, but got ${cause}`, { cause });
}

const PATIENCE = 10_000;

/** Fails unless the condition comes true in good time. */
export async function expectSoon(condition: () => boolean, what: string): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  while (!condition()) {
    if (Date.now() > deadline) throw new ConformanceFailure(`Waited in vain for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
