// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { isAsync, takesAtMost } from '../../schema/arguments.js';
import { isRegExp } from '../../schema/built-ins.js';
import { misuse } from '../../schema/errors.js';
import { show } from '../../schema/fields/refusal.js';
import type { Instance } from '../../schema/model-types.js';
import type { Cell } from '../../state/cell.js';
import { type StageEvents, throwUncaught } from '../../state/dispatcher.js';
import { requireCell } from '../../state/holder.js';
import { journalOf } from '../../state/journal.js';
import type { Store } from '../../state/store.js';
import type { Unsubscribe } from '../reactive/subscribable.js';
import type { PathEventName } from './event-types.js';
import { type Listener, type Listeners, listenersOf } from './listeners.js';
import { matchPath, matchPattern, unmatched } from './selector.js';
import type { Observer } from './typed-selectors.js';

type Handler = (payload: never) => void;
type Selector = string | RegExp | undefined;
type Placement = [Listeners, Pick<Listener, 'selector' | 'slot'>];

const PATH_EVENTS = 'change update add remove push pop shift unshift splice sort reverse'.split(
  ' ',
);
const STAGE_EVENTS = ['commit', 'checkout', 'reload', 'error'];

interface Subscription {
  readonly name: string;
  readonly stop: Unsubscribe;
}

/** `on`, `once` and `off` for a stage or for one instance. */
export class Subscriptions {
  readonly #byHandler = new Map<Handler, Set<Subscription>>();

  constructor(private readonly source: { store: Store } | { cell: Cell }) {}

  /** The three calls, which need no `this`. */
  readonly calls = {
    on: (event: string, ...rest: unknown[]): Unsubscribe => this.#on(event, rest, 'always'),
    once: (event: string, ...rest: unknown[]): Unsubscribe => this.#on(event, rest, 'once'),
    off: (event: string, ...rest: unknown[]): void => this.#off(event, rest),
  };

  #on(event: string, rest: unknown[], times: 'once' | 'always'): Unsubscribe {
    const [selector, handler] = this.#read(times === 'once' ? times : 'on', event, rest);
    const listener = this.#reportingRejections(event, handler);
    const call = (payload: unknown): void => {
      stop();
      listener(payload);
    };
    const detach = this.#attach(event, selector, times === 'once' ? call : listener);
    const siblings = this.#byHandler.get(handler) ?? new Set();
    const stop = (): void => {
      if (!siblings.delete(subscription)) return;
      if (siblings.size === 0) this.#byHandler.delete(handler);
      detach();
    };
    const subscription = { name: `${event} ${selector ?? ''}`, stop };
    this.#byHandler.set(handler, siblings.add(subscription));
    return stop;
  }

  #off(event: string, rest: unknown[]): void {
    const [selector, handler] = this.#read('off', event, rest);
    for (const { name, stop } of this.#byHandler.get(handler) ?? []) {
      if (name === `${event} ${selector ?? ''}`) stop();
    }
  }

  #read(call: string, event: string, rest: unknown[]): [Selector, Handler] {
    takesAtMost(call, 3, [event, ...rest]);
    const known = PATH_EVENTS.concat('store' in this.source ? STAGE_EVENTS : []);
    if (known.includes(event)) return splitArguments(rest[0], rest[1]);
    throw misuse(`There is no ${show(event)} event. The events are ${known.join(', ')}.`);
  }

  #reportingRejections(event: string, handler: Handler): (payload: unknown) => void {
    const call = handler as (payload: unknown) => Promise<unknown>;
    // An `error` listener's own failure must not come back to it.
    if (!isAsync(handler) || event === 'error') return call;
    const { source } = this;
    return (payload) => {
      const { dispatcher } = 'store' in source ? source.store : journalOf(source.cell);
      call(payload).catch((error) => dispatcher.report(error));
    };
  }

  #attach(event: string, selector: Selector, call: (payload: unknown) => void): Unsubscribe {
    const { source } = this;
    if ('store' in source && STAGE_EVENTS.includes(event)) {
      if (selector !== undefined) throw misuse(`The "${event}" event takes no selector.`);
      return attachToStage(source.store, event as keyof StageEvents, call);
    }
    const name = event as PathEventName;
    const placements =
      'store' in source
        ? onTables(source.store, name, selector)
        : [onCell(source.cell, name, selector)];
    const attached = placements.map(([listeners, { selector, slot }]) => {
      const listener = { event: name, selector, slot, call, active: true };
      listeners.add(listener);
      return () => listeners.remove(listener);
    });
    return () => {
      for (const detach of attached) detach();
    };
  }
}

function splitArguments(second: unknown, third: unknown): [Selector, Handler] {
  const [selector, handler] =
    typeof second === 'function' && !third ? [undefined, second] : [second, third];
  if (typeof handler !== 'function') throw misuse(`Expected a listener, got ${show(handler)}.`);
  if (selector === undefined || typeof selector === 'string' || isRegExp(selector)) {
    return [selector, handler as Handler];
  }
  throw misuse(`A selector is a dotted path or a RegExp, not ${show(selector)}.`);
}

function attachToStage(
  { dispatcher }: Store,
  event: keyof StageEvents,
  call: (payload: unknown) => void,
): Unsubscribe {
  const guarded = (payload: unknown): void => {
    try {
      call(payload);
    } catch (error) {
      if (event === 'error') throwUncaught(error);
      else dispatcher.report(error);
    }
  };
  dispatcher.emitter.on(event, guarded);
  return () => dispatcher.emitter.off(event, guarded);
}

function onTables(store: Store, event: PathEventName, selector: Selector = '*'): Placement[] {
  const tables = store.tables;
  if (isRegExp(selector)) {
    return tables.map((table) => [listenersOf(table), matchPattern(selector, table.model.name)]);
  }
  const [name, ...segments] = selector.split('.');
  const chosen = tables.filter(({ model }) => name === '*' || name === model.name);
  const placements = chosen.flatMap((table): Placement[] => {
    const match = matchPath(table.model, event, segments);
    return match ? [[listenersOf(table), match]] : [];
  });
  if (placements.length > 0) return placements;
  const models = (chosen.length > 0 ? chosen : tables).map(({ model }) => model);
  throw unmatched(event, selector, models);
}

function onCell(cell: Cell, event: PathEventName, selector: Selector): Placement {
  const match = isRegExp(selector)
    ? matchPattern(selector, '')
    : matchPath(cell.model, event, selector?.split('.') ?? []);
  if (!match) throw unmatched(event, selector as string, [cell.model]);
  return [listenersOf(cell.withExtras()), match];
}

const observers = new WeakMap<Cell, unknown>();

/** The events of one instance, staged or not. Selectors start at its fields. */
export function observe<T extends Instance>(instance: T): Observer<T> {
  takesAtMost('observe', 1, arguments);
  const cell = requireCell(instance);
  if (!observers.has(cell)) observers.set(cell, new Subscriptions({ cell }).calls);
  return observers.get(cell) as Observer<T>;
}
