import type { Json } from '../../schema/json.js';
import { FIRST_VALUE, type Field, ID } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import type { Audience, Edit, Origin } from '../../state/edit.js';
import { deliver, deliverValue } from './deliver.js';
import type { ChangeEvent, PathEventName } from './event-types.js';

/** One subscription, as it applies to one model or instance. */
export interface Listener {
  readonly event: PathEventName;
  /** The selector's segments below the model, or a test of a path. */
  readonly selector: readonly string[] | ((path: string) => boolean);
  /** The one slot that it can match, if there is only one. */
  readonly slot: number | undefined;
  readonly call: (event: ChangeEvent) => void;
  active: boolean;
}

/** The listeners on a table or an instance, sorted by slot so that a write meets only its own. */
export class Listeners implements Audience {
  readonly #all = new Set<Listener>();
  #bySlot: (readonly Listener[] | undefined)[] = [];

  add(listener: Listener): void {
    this.#all.add(listener);
    this.#bySlot = [];
  }

  remove(listener: Listener): void {
    listener.active = false;
    this.#all.delete(listener);
    this.#bySlot = [];
  }

  wants(slot: number): boolean {
    return this.#at(slot).length > 0;
  }

  hear(edit: Edit, origin: Origin, dispatcher: Dispatcher): void {
    deliver(this.#at(edit.slot), edit, origin, dispatcher);
  }

  hearValue(cell: Cell, field: Field, before: Json, after: Json, dispatcher: Dispatcher): void {
    const listeners = this.#at(field.slot);
    for (let at = 0; at < listeners.length; at++) {
      const listener = listeners[at] as Listener;
      try {
        if (listener.active) deliverValue(listener, cell, field, before, after, 'local');
      } catch (error) {
        dispatcher.report(error);
      }
    }
  }

  #at(slot: number): readonly Listener[] {
    return this.#bySlot[slot] ?? this.#collect(slot);
  }

  #collect(slot: number): readonly Listener[] {
    const found = [...this.#all].filter(({ event, selector, slot: only }) => {
      const isMembership = event === 'add' || event === 'remove';
      if (slot !== ID) return slot >= FIRST_VALUE && !isMembership && (only ?? slot) === slot;
      const isWhole = typeof selector === 'function' || selector.length === 0;
      return isWhole && (isMembership || event === 'update');
    });
    this.#bySlot[slot] = found;
    return found;
  }
}

/** The listeners of a table, or of an instance's extras. They are made when first asked for. */
export function listenersOf(owner: { listeners: Audience | undefined }): Listeners {
  owner.listeners ??= new Listeners();
  return owner.listeners as Listeners;
}
