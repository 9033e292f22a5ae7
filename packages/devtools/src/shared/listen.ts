import {
  bindingKit,
  type ChangeEvent,
  labelOf,
  type Origin,
  type Stage,
  StageError,
  type Unsubscribe,
} from '@stagekit/core';

/** The events that take a selector. */
export const EVENT_NAMES = [
  'update',
  'change',
  'add',
  'remove',
  'push',
  'pop',
  'shift',
  'unshift',
  'splice',
  'sort',
  'reverse',
] as const;

/** How many events a log keeps. */
export const MOST_EVENTS = 500;
const LONGEST_VALUE = 200;

/** An event name, and a selector as it is typed: a dotted path, a `/RegExp/` or nothing. */
export interface Subscription {
  readonly event: string;
  readonly selector: string;
}

/** An event as text, which holds on to no instance. */
export interface Heard {
  readonly time: number;
  readonly event: string;
  readonly origin: Origin;
  readonly model: string;
  readonly id: string;
  readonly path: string;
  readonly oldValue?: string | undefined;
  readonly newValue?: string | undefined;
}

type On = (event: string, ...rest: unknown[]) => Unsubscribe;

function plain(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  return value instanceof Set || value instanceof Map ? [...value] : value;
}

function brief(value: unknown): string | undefined {
  const named = (item: unknown): unknown => (bindingKit.isInstance(item) ? labelOf(item) : item);
  let text: string | undefined;
  try {
    text = JSON.stringify(
      Array.isArray(value) ? value.slice(0, LONGEST_VALUE).map(named) : named(value),
      plain,
    );
  } catch {
    // A custom value may hold a cycle, and logging it must not fail the program that is watched.
    text = Object.prototype.toString.call(value);
  }
  return text && text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function parseSelector(text: string): string | RegExp {
  const [, source, flags] = /^\/(.*)\/([a-z]*)$/s.exec(text) ?? [];
  try {
    return source === undefined ? text : new RegExp(source, flags);
  } catch (cause) {
    throw new StageError('USAGE', `${(cause as Error).message}. Mend the RegExp.`, { cause });
  }
}

/** Tells of a stage's events in batches. Of a burst, only the last that a log can keep are told. */
export function listen(
  stage: Stage,
  { event, selector }: Subscription,
  tell: (batch: Heard[]) => void,
): Unsubscribe {
  let pending: ChangeEvent[] = [];
  const flush = (): void => {
    const time = Date.now();
    const batch = pending.slice(-MOST_EVENTS).map((each) => {
      const { event, origin, model, path, instance } = each;
      const [oldValue, newValue] = [each.oldValue, each.newValue].map(brief);
      return { time, event, origin, model, id: instance.id, path, oldValue, newValue };
    });
    pending = [];
    tell(batch);
  };
  const hear = (each: ChangeEvent): void => {
    // An instance that is loaded or let go has not changed.
    if (each.origin === 'load') return;
    if (pending.push(each) === 1) queueMicrotask(flush);
    if (pending.length > 2 * MOST_EVENTS) pending = pending.slice(-MOST_EVENTS);
  };
  const on = stage.on as On;
  return selector ? on(event, parseSelector(selector), hear) : on(event, hear);
}
