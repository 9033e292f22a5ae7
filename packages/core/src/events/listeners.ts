import { FIRST_VALUE, ID } from '../model/cell.js';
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
export class Listeners {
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

  /** Who may care about a slot. `ID` stands for adding and removing. */
  at(slot: number): readonly Listener[] {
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
