import type { Held, Listen } from './held.js';
import type { OpenJoined } from './joined.js';
import type { Values } from './workload.js';

/** An observable collection in memory, as each library would hold the workload. */
export interface Store {
  add(values: Values): void;
  /** Finds an instance by id and reads its `stock`. */
  read(id: string): number;
  /** Finds an instance by id and writes its `stock`. */
  write(id: string, stock: number): void;
  /** Finds instances by id, for loops over their `stock`. */
  hold(ids: readonly string[]): Held;
  listen: Listen;
  size(): number;
  commit?(): Promise<unknown>;
  close?(): Promise<void>;
}

/** The workload in the table `Item` of a SQLite file, in WAL with `synchronous=FULL`. */
export interface Saver {
  /** Makes the instances, and stores them in one transaction. */
  create(values: readonly Values[]): unknown;
  /** Sets `stock` on instances that it created, and stores that in one transaction. */
  update(edits: readonly (readonly [id: string, stock: number])[]): unknown;
  all(): readonly { stock: number }[] | Promise<readonly { stock: number }[]>;
  close(): unknown;
}

/** A live query of the workload, in order of `stock`. */
export interface Sorted {
  /** Sets a `stock`. The subscriber has heard by the time that this returns or resolves. */
  write(id: string, stock: number): unknown;
  ids(): readonly string[];
}

/** Whether each transaction has a row of its own, or all are after the same one. */
export type Rows = 'own' | 'hot';

/** What a request handler would do with a table that a `Saver` filled. */
export interface Service {
  /** Reads the row at an index and adds one to its `stock`, in one durable transaction. */
  increment(index: number): unknown;
}

/** A module in `subjects/` or `peers/`. Each has the openers of the rows that it takes part in. */
export interface Library {
  openStore(): Store | Promise<Store>;
  openSaver(file: string): Saver | Promise<Saver>;
  openService(place: string, rows: Rows): Service | Promise<Service>;
  /** Serves a file that a `Saver` filled, and gives the URL. */
  openServer(file: string): Promise<string>;
  openJoined: OpenJoined;
  /** Its subscriber passes on the id of the first row. */
  openSorted(
    input: readonly Values[],
    limit: number | undefined,
    onFirst: (id: string | undefined) => void,
  ): Sorted | Promise<Sorted>;
}

/** Imports a library. `path` starts at `bench/`. */
export function libraryAt(path: string): Promise<Library> {
  return import(new URL(`../${path}.ts`, import.meta.url).href);
}

/** Makes a subject that imports its library only in its own process. */
export function withLibrary(
  path: string,
  measure: (library: Library) => Promise<number>,
): () => Promise<number> {
  return async () => measure(await libraryAt(path));
}
