const CHUNK = 512;

interface Chunk<K, V> {
  readonly keys: K[];
  readonly values: V[];
}

/** The first index in `0..length` at which `isBefore` is false. */
export function bisect(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Values in the order of their keys, held in chunks so that an edit moves only a few of them. */
export class SortedList<K, V> {
  readonly #chunks: Chunk<K, V>[] = [];

  constructor(
    private readonly compare: (a: K, b: K) => number,
    keys: K[],
    private readonly valueFor: (key: K) => V,
  ) {
    keys.sort(compare);
    for (let at = 0; at < keys.length; at += CHUNK) {
      const part = keys.slice(at, at + CHUNK);
      this.#chunks.push({ keys: part, values: part.map(valueFor) });
    }
  }

  insert(key: K): void {
    if (this.#chunks.length === 0) this.#chunks.push({ keys: [], values: [] });
    const [chunk, at, index] = this.#locate(key);
    chunk.keys.splice(index, 0, key);
    chunk.values.splice(index, 0, this.valueFor(key));
    if (chunk.keys.length < 2 * CHUNK) return;
    const upper = { keys: chunk.keys.splice(CHUNK), values: chunk.values.splice(CHUNK) };
    this.#chunks.splice(at + 1, 0, upper);
  }

  /** Takes out a key that is in the list. */
  remove(key: K): void {
    const [chunk, at, index] = this.#locate(key);
    chunk.keys.splice(index, 1);
    chunk.values.splice(index, 1);
    if (chunk.keys.length === 0) this.#chunks.splice(at, 1);
  }

  /** The values at positions from `start` up to, and not including, `end`. */
  slice(start: number, end: number): V[] {
    const parts: V[][] = [];
    let position = 0;
    for (const { values } of this.#chunks) {
      if (position >= end) break;
      const next = position + values.length;
      if (position >= start && next <= end) parts.push(values);
      else if (next > start)
        parts.push(values.slice(Math.max(start - position, 0), end - position));
      position = next;
    }
    let result: V[] = [];
    for (let at = 0; at < parts.length; at += 4096) {
      result = result.concat(...parts.slice(at, at + 4096));
    }
    return result;
  }

  /** The values whose keys are within the inclusive bounds. */
  *between(low: K | undefined, high: K | undefined): Iterable<V> {
    if (this.#chunks.length === 0) return;
    let [, at, index] = low === undefined ? [undefined, 0, 0] : this.#locate(low);
    for (; at < this.#chunks.length; at++, index = 0) {
      const { keys, values } = this.#chunks[at] as Chunk<K, V>;
      for (; index < keys.length; index++) {
        if (high !== undefined && this.compare(keys[index] as K, high) > 0) return;
        yield values[index] as V;
      }
    }
  }

  #locate(key: K): [chunk: Chunk<K, V>, at: number, index: number] {
    const chunks = this.#chunks;
    const at = bisect(chunks.length - 1, (i) => this.compare(chunks[i]?.keys.at(-1) as K, key) < 0);
    const chunk = chunks[at] as Chunk<K, V>;
    return [chunk, at, bisect(chunk.keys.length, (i) => this.compare(chunk.keys[i] as K, key) < 0)];
  }
}
