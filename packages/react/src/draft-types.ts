import type { Json, Snapshot } from '@stagekit/core';

/** The names of the fields that a form can edit. */
export type DraftField<T> = Exclude<keyof Snapshot<T>, 'id'> & string;

/** What `onChange` needs of an input, textarea or select. */
export interface Control {
  readonly value: string;
  readonly type?: string;
  readonly checked?: boolean;
  readonly validity?: { readonly badInput: boolean };
  readonly selectedOptions?: ArrayLike<{ readonly value: string }>;
}

/** The input types that a field's value has to be adapted to. */
export type InputType = 'checkbox' | 'date' | 'datetime-local';

/** Props to spread on an `<input>`, `<textarea>` or `<select>`. */
export interface FieldProps {
  readonly name: string;
  readonly type?: InputType;
  readonly value?: string | readonly string[];
  readonly checked?: boolean;
  readonly 'aria-invalid': boolean;
  readonly onChange: (event: { readonly target: Control }) => void;
  /** For a date's control, which tells of no change while only some of its parts are filled in. */
  readonly onBlur?: (event: { readonly target: Control }) => void;
}

/** A field that the form and someone else have both changed. Values are in stored form. */
export interface DraftVersions {
  /** What it was when the form first edited it. */
  readonly base: Json;
  readonly ours: unknown;
  readonly theirs: Json;
  /** Where the edits overlap, such as `'body'` or `'home.city'`. */
  readonly paths: readonly string[];
}

/** Why `save` did nothing. */
export interface SaveRefusal {
  /** With both kinds of obstacle, it is `'conflict'`. */
  readonly reason: 'conflict' | 'invalid';
  /** The fields at fault. An issue with the whole instance names none. */
  readonly fields: readonly string[];
  /** A sentence for the user. */
  readonly message: string;
}

/** The options of a draft's `save`. */
export interface SaveOptions {
  /** Saves just these fields of an instance. The other edits stay in the draft. */
  readonly only?: readonly string[] | undefined;
  /** The side to take where the form's edits overlap someone else's. */
  readonly onConflict?: 'ours' | 'theirs' | undefined;
  /** Told at once why nothing was saved. */
  readonly onRefusal?: ((refusal: SaveRefusal) => void) | undefined;
}

/** A form's edits, which may be invalid, and which nothing else sees until they are saved. */
export interface Draft<T> {
  /** For each field, what was typed or set, or else its present value in stored form. */
  readonly values: { readonly [K in DraftField<T>]: unknown };
  /** A message for each edited field that is refused, and for every field once `save` has failed. */
  readonly issues: { readonly [K in DraftField<T>]?: string };
  /** An issue that belongs to no one field, such as the model's `check`. */
  readonly error: string | undefined;
  /** The edited fields that someone else has changed since, in a way that does not merge. */
  readonly conflicts: readonly DraftField<T>[];
  /** Both versions of each field in `conflicts`. */
  readonly versions: { readonly [K in DraftField<T>]?: DraftVersions };
  /** Once `save` has done nothing, what still stands in its way. */
  readonly refusal: SaveRefusal | undefined;
  readonly isDirty: boolean;
  /** Whether there is no issue, shown or not. */
  readonly isValid: boolean;
  /** Binds a control to a field. A boolean gets `checked` in place of `value`. */
  field(name: DraftField<T>, options?: { readonly type?: InputType }): FieldProps;
  /** Edits a field with a value, or with anything that `M.from` would convert. */
  set(name: DraftField<T>, value: unknown): void;
  /** Settles a field's conflict by taking one side where the edits overlap. It saves nothing. */
  resolve(name: DraftField<T>, side: 'ours' | 'theirs'): void;
  /**
   * Stages the edits as one operation, empties the draft and gives the instance. With an issue or
   * an unsettled conflict, it changes nothing and gives `undefined`, and `refusal` says why. It does
   * not commit.
   */
  save(options?: SaveOptions): T | undefined;
  /** Drops the edits. */
  reset(): void;
}
