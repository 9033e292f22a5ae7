import type { FieldDescription, ModelClass } from 'stagekit';
import type { Held, Listen } from '../lib/held.js';

/** One instance's values, with ids for refs. */
export type Input = { id: string } & Record<string, unknown>;

/** A model, as every subject needs to know it. */
export interface Table {
  readonly name: string;
  readonly fields: readonly FieldDescription[];
  /** The whole-number field that is read and edited, if the model has one. */
  readonly counter?: string;
  /** The source of an object literal with the input at `index`, if the input is generated. */
  readonly literal?: string;
}

/** A workload of several models. An instance comes after all that it refers to. */
export interface Schema {
  readonly models: Readonly<Record<string, ModelClass>>;
  readonly tables: readonly Table[];
  /** New input for each of `tables`. */
  input(): Input[][];
}

/** Sets the counter of an instance of the table at an index. */
export type Edit = readonly [table: number, id: string, value: number];

/** Every model's instances in memory. `ids` has a list for each table. */
export interface Graph {
  fill(input: Input[][]): void;
  /** Makes the input as it goes, for so many instances of each table. */
  make(counts: readonly number[]): void;
  /** Finds instances by id, for loops over their counters. */
  hold(ids: string[][]): Held;
  /** Finds each instance by id, and sums the counters. */
  read(ids: string[][]): number;
  /** Finds each instance by id, and adds one to its counter. */
  write(ids: string[][]): void;
  listen: Listen;
  size(): number;
  commit?(): Promise<unknown>;
  close?(): Promise<void>;
}

/** Every model's instances in a SQLite file. Each call is one transaction. */
export interface GraphSaver {
  create(input: Input[][]): unknown;
  update(edits: readonly Edit[]): unknown;
  /** Loads every instance, and counts them. */
  load(): number | Promise<number>;
  close(): unknown;
}

/** A way to hold a schema's instances. */
export interface Holder {
  openGraph(): Graph | Promise<Graph>;
  openSaver(file: string): GraphSaver | Promise<GraphSaver>;
}
