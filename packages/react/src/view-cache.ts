import { View, type ViewOf } from './view.js';

/** The views that one use of a hook has handed out. They listen only while it is mounted. */
export class ViewCache {
  /** Moves whenever a view is replaced. */
  version = 0;
  readonly #views = new Map<object, View>();
  #listener: (() => void) | undefined;

  readonly viewOf: ViewOf = (target, field) => {
    let view = this.#views.get(target);
    if (!view) {
      view = new View(target, this.viewOf, field);
      this.#views.set(target, view);
      if (this.#listener) this.#follow(view);
    }
    return view;
  };

  /** Calls `listener` when a view goes out of date, and at once if one already has. */
  listen(listener: () => void): void {
    this.#listener = listener;
    for (const view of [...this.#views.values()]) {
      if (view.reads.changed) this.#expire(view);
      else if (this.#holds(view)) this.#follow(view);
    }
  }

  stop(): void {
    this.#listener = undefined;
    for (const view of this.#views.values()) view.reads.stop();
  }

  /** Lets go of every view that cannot be reached from these. */
  retain(roots: readonly View[]): void {
    const reached = new Set(roots);
    for (const view of reached) for (const child of view.children) reached.add(child);
    for (const view of this.#views.values()) if (!reached.has(view)) this.#drop(view);
  }

  #holds(view: View): boolean {
    return this.#views.get(view.target) === view;
  }

  #follow(view: View): void {
    view.reads.listen(() => this.#expire(view));
  }

  /** Drops a view and all that led to it, so that each gets a new identity. */
  #expire(first: View): void {
    const stale = new Set([first]);
    for (const view of stale) for (const parent of view.parents) stale.add(parent);
    for (const view of stale) this.#drop(view);
    this.version++;
    this.#listener?.();
  }

  #drop(view: View): void {
    if (this.#holds(view)) this.#views.delete(view.target);
    view.reads.stop();
    for (const child of view.children) child.parents.delete(view);
  }
}
