import type { Snapshot } from '@stagekit/core';

/** The names of the fields that a form can edit. */
export type DraftField<T> = Exclude<keyof Snapshot<T>, 'id'> & string;

/** What `onChange` needs of an input, textarea or select. */
export interface Control {
  readonly value: string;
  readonly type?: string;
  readonly checked?: boolean;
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
}

/** What to do with fields that someone else changed after the form did. */
export interface SaveOptions {
  readonly onConflict?: 'ours' | 'theirs' | undefined;
}

/** A form's edits, which may be invalid, and which nothing else sees until they are saved. */
export interface Draft<T> {
  /** For each field, what was typed or set, or else its present value in stored form. */
  readonly values: { readonly [K in DraftField<T>]: unknown };
  /** A message for each edited field that is refused, and for every field once `save` has failed. */
  readonly issues: { readonly [K in DraftField<T>]?: string };
  /** An issue that belongs to no one field, such as the model's `check`. */
  readonly error: string | undefined;
  /** The edited fields that someone else has changed since. */
  readonly conflicts: readonly DraftField<T>[];
  readonly isDirty: boolean;
  /** Whether there is no issue, shown or not. */
  readonly isValid: boolean;
  /** Binds a control to a field. A boolean gets `checked` in place of `value`. */
  field(name: DraftField<T>, options?: { readonly type?: InputType }): FieldProps;
  /** Edits a field with a value, or with anything that `M.from` would convert. */
  set(name: DraftField<T>, value: unknown): void;
  /**
   * Stages the edits as one operation, empties the draft and gives the instance. With an issue or
   * an unsettled conflict, it changes nothing and gives `undefined`. It does not commit.
   */
  save(options?: SaveOptions): T | undefined;
  /** Drops the edits. */
  reset(): void;
}
