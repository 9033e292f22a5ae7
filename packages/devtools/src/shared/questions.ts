// What the page asks its host about the data, of which it holds only a part itself.
import type { ChangeSet, Json, ModelDescription } from '@stagekit/core';

export type Operator =
  'contains' | 'eq' | 'ne' | 'starts' | 'gt' | 'gte' | 'lt' | 'lte' | 'has' | 'empty' | 'present';

/** A test of a field, such as `title`, or of one behind a ref, such as `team.name`. */
export interface Test {
  readonly path: string;
  readonly operator: Operator;
  /** In stored form. */
  readonly operand: Json;
}

/** Some rows by their ids: `only` those, or all `except` those. */
export interface Choice {
  readonly kind: 'only' | 'except';
  readonly ids: readonly string[];
}

/** Which instances of a model are meant, and in what order. */
export interface Criteria {
  readonly model: string;
  readonly search?: string | undefined;
  /** A row must pass one test of each list. */
  readonly filters?: readonly (readonly Test[])[] | undefined;
  /** The name of a field, or `id`. Without one, rows are in insertion order. */
  readonly sort?: string | undefined;
  readonly descending?: boolean | undefined;
  readonly choice?: Choice | undefined;
}

/** An instance's id, and the text that names it. */
export interface Named {
  readonly id: string;
  readonly name: string;
}

/** The instances of `model` that refer to something through `field`. */
export interface Referring {
  readonly model: string;
  readonly field: string;
  readonly count: number;
  readonly first: readonly Named[];
}

/** The commonest values of a field, and how many different ones it has. */
export interface Tally {
  readonly kind: 'tally';
  readonly field: string;
  readonly distinct: number;
  readonly commonest: readonly (readonly [value: Json, count: number])[];
}

/** One bar of a histogram. It covers one number or one unit of the calendar, unless it has an end. */
export interface Bin {
  readonly start: number | string;
  readonly end?: number | undefined;
  count: number;
}

/** How the numbers or dates of a field are spread. Dates are in milliseconds. */
export interface Spread {
  readonly kind: 'spread';
  readonly field: string;
  readonly absent: number;
  /** There are none when no instance has a finite value. */
  readonly figures?: Readonly<Record<'least' | 'median' | 'mean' | 'most' | 'sum', number>>;
  readonly bins: readonly Bin[];
}

/** Why a cell cannot be written, or with no field why its row cannot. */
export interface Fault {
  readonly row: number;
  readonly field: string;
  readonly message: string;
  /** The row's name, unless it is new. */
  readonly name?: string | undefined;
}

/** Cells to write, a list for each row. Rows past the last of the `ids` are new. */
export interface Edit {
  readonly model: string;
  readonly fields: readonly string[];
  readonly ids: readonly string[];
  readonly cells: readonly (readonly Json[])[];
  /** The cells are as a person typed them, and not in stored form. */
  readonly isText: boolean;
}

export const EXPORT_FORMATS = ['xlsx', 'csv', 'json'] as const;

/** Each topic, as what is asked and what is answered. */
export interface Topics {
  /** How many instances each model has. */
  counts(question: object): Record<string, number>;
  /** Some of the rows, or all, and how many match. */
  rows(question: Criteria & { offset?: number; limit?: number }): { count: number; ids: string[] };
  /** Some stored values of some rows. A ref is given by its label, if that leads back to it. */
  cells(question: Criteria & { offset: number; limit: number; fields: string[] }): Json[][];
  /** What writing some cells would change, or else all that is wrong with them. */
  edit(
    question: Edit,
  ): { changes: ChangeSet; faults?: never } | { changes?: never; faults: Fault[] };
  /** The instance that has this text as its id, and the first ones that have it in their labels. */
  named(question: { model: string; text: string; limit: number }): Named[];
  /** Who refers to an instance, by the field through which they do. */
  referrers(question: { model: string; id: string; limit: number }): Referring[];
  /** A summary of each field that can be charted. */
  summaries(question: Criteria): (Tally | Spread)[];
  /** All that deleting the rows together would do. Each field's `onDelete` says what its effect is. */
  deletion(question: Criteria): { chosen: Named[]; effects: Referring[]; changes: ChangeSet };
}

export type Topic = keyof Topics;
export type Question<T extends Topic> = Parameters<Topics[T]>[0];
export type Answer<T extends Topic> = ReturnType<Topics[T]>;

/** The state that a question is about: a revision, by default the latest, with the page's edits. */
export interface Standpoint {
  readonly revision?: number | undefined;
  readonly changes?: ChangeSet | undefined;
}

const NAMING_FIELDS = ['name', 'title', 'label', 'email'];

/** The field that names an instance: its model's `label`, or else its name or title, if it has one. */
export function namingField({ label, fields }: ModelDescription): string | undefined {
  const isText = (wanted: string): boolean =>
    fields.some(({ name, kind }) => name === wanted && kind === 'string');
  return label ?? NAMING_FIELDS.find(isText);
}
