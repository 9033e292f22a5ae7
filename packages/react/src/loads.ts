// React keeps no state for a render that suspends, and may discard one without a word. So loads are
// kept beside their stage. Mounted components hold them, and one that nobody holds runs out.
import {
  bindingKit,
  type Instance,
  type LoadOptions,
  type ModelClass,
  type Query,
  type Stage,
} from '@stagekit/core';
import { copyOf } from './copy.js';

const { isInstance, isMap, isPlainObject, isSet, misuse } = bindingKit;

/** How long a load that has arrived waits for the component that asked for it to mount. */
const UNCLAIMED_MS = 5000;
/** React renders again before it shows an error, and that render must not start another load. */
const FAILED_MS = 300;

const loadsOfStages = new WeakMap<Stage, Map<string, SharedLoad>>();

/** The load that all components share which ask a stage for the same. */
export function sharedLoad(
  stage: Stage,
  model: ModelClass,
  options: LoadOptions<Instance>,
): SharedLoad {
  const loads = loadsOfStages.get(stage) ?? new Map<string, SharedLoad>();
  loadsOfStages.set(stage, loads);
  const key = model.modelName + keyOf(options);
  const load = loads.get(key) ?? new SharedLoad(stage, stage.load(model, options), loads, key);
  loads.set(key, load);
  return load;
}

/** It is under way, then has a query or a failure, and has ended once it is out of `loads`. */
export class SharedLoad {
  readonly #settled: Promise<void>;
  #outcome: { readonly query: Query<Instance> } | { readonly error: unknown } | undefined;
  #holders = 0;
  #wasThrown = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly stage: Stage,
    loading: Promise<Query<Instance>>,
    private readonly loads: Map<string, SharedLoad>,
    private readonly key: string,
  ) {
    this.#settled = loading
      .then(
        (query) => ({ query }),
        (error: unknown) => ({ error }),
      )
      .then((outcome) => {
        this.#outcome = outcome;
        this.#awaitHolder();
      });
  }

  /** The query. Until there is one it suspends, or throws why the load failed. */
  read(): Query<Instance> {
    if (!this.#outcome) throw this.#settled;
    if ('query' in this.#outcome) return this.#outcome.query;
    if (!this.#wasThrown) this.#after(FAILED_MS, () => this.#end());
    this.#wasThrown = true;
    throw this.#outcome.error;
  }

  /** Keeps the load until the result is called. There is no result if it has ended already. */
  hold(): (() => void) | undefined {
    if (this.loads.get(this.key) !== this) return undefined;
    clearTimeout(this.#timer);
    this.#holders++;
    return () => {
      // StrictMode, or a component that takes this one's place, holds it again at once.
      if (--this.#holders === 0) this.#after(0, () => this.#end());
    };
  }

  /** The component may be waiting for a second load, however slow that is. */
  #awaitHolder(): void {
    this.#after(UNCLAIMED_MS, () => {
      if ([...this.loads.values()].every((load) => load.#outcome)) this.#end();
      else this.#awaitHolder();
    });
  }

  #after(delay: number, run: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(run, delay);
    // A process that has rendered on a server need not wait for it.
    this.#timer.unref?.();
  }

  #end(): void {
    this.loads.delete(this.key);
    if (this.#outcome && 'query' in this.#outcome) this.stage.release(this.#outcome.query);
  }
}

/** Text that is equal for options with equal content. It keeps apart what JSON would drop or blur. */
function keyOf(options: unknown): string {
  const withIds = copyOf(options, undefined, (leaf) => (isInstance(leaf) ? leaf.id : leaf));
  return JSON.stringify(withIds, (_, part: unknown) => {
    if (typeof part === 'string') return `"${part}`;
    if (Array.isArray(part) || isPlainObject(part)) return part;
    if (isMap(part) || isSet(part) || part instanceof Uint8Array) return [...part];
    if (Object(part) !== part) return `${typeof part} ${String(part)}`;
    throw misuse(
      'useLoad compares options by content, so they cannot hold a function or a custom value. ' +
        'Write a condition, with such a value in its stored form.',
    );
  });
}
