import {
  type AnyField,
  type Instance,
  type Issue,
  type Json,
  type ModelClass,
  modelOf,
  SchemaError,
  type Stage,
  toRecord,
  ValidationError,
} from '@stagekit/core';
import type { SaveOptions } from './draft-types.js';

type Values = Readonly<Record<string, unknown>>;

/** A new value for a field. */
export interface Entry {
  /** What `M.from` is given. */
  readonly loose: unknown;
  /** What the control holds, if it came from one. */
  readonly typed?: string | boolean | readonly string[];
  /** Why what was typed means nothing. */
  readonly problem?: string;
}

interface Edit extends Entry {
  /** The stored value when the field was first edited. */
  readonly base: Json;
}

export interface FormState {
  readonly edits: ReadonlyMap<string, Edit>;
  /** Set once a save has failed, with whatever only the stage could find. */
  readonly refusal?: readonly Issue[];
}

/** A form's edits set against the stage as it is now. */
export interface Review {
  readonly values: Values;
  readonly issues: readonly Issue[];
  readonly changed: readonly string[];
  readonly conflicts: readonly string[];
}

/** The edits of one form. They are kept as typed, beside the stage, so there is nothing to close. */
export class Form<T extends Instance> {
  state: FormState = { edits: new Map() };
  readonly #model: ModelClass<T>;
  readonly #instance: T | undefined;
  readonly #types: ReadonlyMap<string, AnyField>;
  readonly #listeners = new Set<() => void>();

  constructor(
    private readonly stage: Stage,
    target: T | ModelClass<T>,
  ) {
    this.#instance = typeof target === 'function' ? undefined : target;
    this.#model = typeof target === 'function' ? target : modelOf(target);
    const fields = Object.entries(this.#model.fields);
    this.#types = new Map(fields.filter(([, type]) => type.describe().kind !== 'inverse'));
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly getState = (): FormState => this.state;

  typeOf(name: string): AnyField {
    const type = this.#types.get(name);
    if (type) return type;
    throw new SchemaError(`${this.#model.modelName} has no field "${name}" for a form to edit.`);
  }

  edit(name: string, entry: Entry): void {
    this.typeOf(name);
    const { edits, refusal } = this.state;
    const base = edits.has(name) ? edits.get(name)?.base : this.#stored()[name];
    const edit = { ...entry, base: base ?? null };
    this.#update({ edits: new Map(edits).set(name, edit), ...(refusal && { refusal: [] }) });
  }

  reset(): void {
    this.#update({ edits: new Map() });
  }

  review({ edits }: FormState, initial: Values): Review {
    const stored = this.#stored();
    const loose = this.#loose(edits, initial);
    const values: Record<string, unknown> = {};
    const issues = this.#model.validate(loose);
    const changed: string[] = [];
    const conflicts: string[] = [];
    for (const [name, type] of this.#types) {
      const edit = edits.get(name);
      const start = this.#instance ? stored[name] : (initial[name] ?? type.describe().default);
      values[name] = edit ? (edit.typed ?? edit.loose) : (start ?? null);
      const ours = parsed(type, loose[name]);
      const problem = edit?.problem ?? this.#judge(name, type, ours ?? null, loose[name]);
      if (problem) issues.push({ path: name, message: problem });
      if (!edit || same(ours, this.#instance ? start : parsed(type, start))) continue;
      changed.push(name);
      if (this.#instance && !same(edit.base, start)) conflicts.push(name);
    }
    if (this.#instance && !this.stage.has(this.#instance)) {
      issues.push({ path: '', message: `This ${this.#model.modelName} is not on the stage.` });
    }
    return { values, issues, changed, conflicts };
  }

  save(initial: Values, { onConflict }: SaveOptions): T | undefined {
    const edits = new Map(this.state.edits);
    const { conflicts } = this.review(this.state, initial);
    if (onConflict === 'theirs') for (const name of conflicts) edits.delete(name);
    const { issues, changed } = this.review({ edits }, initial);
    let refusal: readonly Issue[] = [];
    if (issues.length === 0 && (onConflict || conflicts.length === 0)) {
      try {
        const instance = this.#write(this.#model.from(this.#loose(edits, initial)), changed);
        this.reset();
        return instance;
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusal = error.issues;
      }
    }
    this.#update({ edits: this.state.edits, refusal });
    return undefined;
  }

  #write(wanted: T, changed: readonly string[]): T {
    const instance = this.#instance;
    if (!instance) return this.stage.add(wanted);
    this.stage.batch(() => {
      for (const name of changed) Reflect.set(instance, name, Reflect.get(wanted, name));
    });
    return instance;
  }

  #stored(): Readonly<Record<string, Json>> {
    return this.#instance ? toRecord(this.#instance).values : {};
  }

  /** The whole instance as the form would have it, with ids looked up so that `check` can run. */
  #loose(edits: FormState['edits'], initial: Values): Values {
    const loose = { ...(this.#instance ? { id: this.#instance.id, ...this.#stored() } : initial) };
    for (const [name, edit] of edits) Reflect.set(loose, name, edit.loose);
    for (const [name, type] of this.#types) {
      const { target, optional } = type.describe();
      const value: unknown = Reflect.get(loose, name);
      const model = target && Object.values(this.stage.models).find((m) => m.modelName === target);
      // An emptied control means "absent", whether or not the field could hold empty text.
      if (optional && value === '' && edits.has(name)) Reflect.set(loose, name, null);
      else if (model) {
        const find = (id: unknown): unknown =>
          (typeof id === 'string' && this.stage.get(model, id)) || id;
        Reflect.set(loose, name, Array.isArray(value) ? value.map(find) : find(value));
      }
    }
    return loose;
  }

  /** What is wrong with a value that its field accepts, given the rest of the stage. */
  #judge(name: string, type: AnyField, stored: Json, loose: unknown): string | undefined {
    const { target, unique } = type.describe();
    if (stored === null) return undefined;
    if (target && [loose].flat().some((item) => typeof item === 'string' && item !== '')) {
      return `is not a ${target} on the stage`;
    }
    if (!unique) return undefined;
    const where = { [name]: { eq: target ? loose : type.decode(stored) } };
    const holders = this.stage.query<Instance>(this.#model, { where, limit: 2 }).rows;
    return holders.some((holder) => holder !== this.#instance) ? 'is already taken' : undefined;
  }

  #update(state: FormState): void {
    this.state = state;
    for (const listener of this.#listeners) listener();
  }
}

/** The stored form of a loose value, or `undefined` if the field refuses it. */
export function parsed(type: AnyField, loose: unknown): Json | undefined {
  try {
    return type.parse(loose);
  } catch (error) {
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
