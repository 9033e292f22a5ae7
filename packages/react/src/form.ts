import {
  type AnyField,
  bindingKit,
  type Instance,
  type Issue,
  type Json,
  type ModelClass,
  modelOf,
  NotLoadedError,
  SchemaError,
  type Stage,
  toRecord,
  ValidationError,
} from '@stagekit/core';
import type { DraftVersions, SaveOptions, SaveRefusal } from './draft-types.js';
import { issuesOf, parsed, strict } from './loose.js';

type Side = 'ours' | 'theirs';
type Edits = ReadonlyMap<string, Edit>;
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
  readonly edits: Edits;
  /** Set once a save has failed, with whatever only the stage could find. */
  readonly refusal?: readonly Issue[];
}

/** A form's edits set against the stage as it is now. */
export interface Review {
  readonly values: Values;
  readonly issues: readonly Issue[];
  readonly changed: readonly string[];
  readonly versions: Readonly<Record<string, DraftVersions>>;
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

  resolve(name: string, side: Side, initial: Values): void {
    this.typeOf(name);
    this.#update({ ...this.state, edits: this.#resolved(initial, side, name) });
  }

  review({ edits }: FormState, initial: Values): Review {
    const stored = this.#stored();
    const { loose, versions } = this.#merged(edits, initial);
    const values: Record<string, unknown> = {};
    const issues = this.#validate(loose);
    const changed: string[] = [];
    for (const [name, type] of this.#types) {
      const edit = edits.get(name);
      if (this.#instance && stored[name] === undefined) {
        values[name] = undefined;
        if (edit) issues.push({ path: name, message: 'is hidden, so it cannot be changed' });
        continue;
      }
      const start = this.#instance ? stored[name] : (initial[name] ?? type.describe().default);
      values[name] = edit ? (edit.typed ?? edit.loose) : (start ?? null);
      const ours = parsed(type, loose[name]);
      const problem = edit?.problem ?? this.#judge(name, type, ours ?? null, loose[name]);
      if (problem) issues.push({ path: name, message: problem });
      const isSame = !edit?.problem && same(ours, this.#instance ? start : parsed(type, start));
      if (edit && !isSame) changed.push(name);
    }
    if (this.#instance && !this.stage.has(this.#instance)) {
      issues.push({ path: '', message: `This ${this.#model.modelName} is not on the stage.` });
    }
    return { values, issues, changed, versions };
  }

  save(initial: Values, { only, onConflict, onRefusal }: SaveOptions): T | undefined {
    if (only && !this.#instance)
      throw bindingKit.misuse('A new instance is saved whole, so save cannot take "only".');
    for (const name of only ?? []) this.typeOf(name);
    const waits = (name: string): boolean => only?.includes(name) === false;
    const all = onConflict ? this.#resolved(initial, onConflict) : this.state.edits;
    const edits = new Map([...all].filter(([name]) => !waits(name)));
    const review = this.review({ edits }, initial);
    let refusal: readonly Issue[] = [];
    if (!refusalFor(review, refusal)) {
      try {
        const instance = this.#write(this.#merged(edits, initial).loose, review.changed);
        const standing = this.state.refusal?.filter(({ path }) => waits(fieldOf(path)));
        const rest = new Map([...this.state.edits].filter(([name]) => waits(name)));
        this.#update({ edits: rest, ...(standing && rest.size > 0 && { refusal: standing }) });
        return instance;
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error;
        refusal = error.issues;
      }
    }
    this.#update({ edits: this.state.edits, refusal });
    onRefusal?.(refusalFor(review, refusal) as SaveRefusal);
    return undefined;
  }

  /**
   * The instance with the edits merged into what others have made of it, and the fields that do not
   * merge. Those have the value that `side` would give, in `choices`.
   */
  #merged(
    edits: Edits,
    initial: Values,
    side: Side = 'ours',
  ): { loose: Values; versions: Review['versions']; choices: Map<string, Json> } {
    const stored = this.#stored();
    const typed = this.#loose(edits, initial);
    const versions: Record<string, DraftVersions> = Object.create(null);
    const choices = new Map<string, Json>();
    const joined = new Map<string, DraftVersions>();
    const merged = new Map(edits);
    for (const [name, edit] of edits) {
      const { base } = edit;
      const theirs = stored[name];
      if (theirs === undefined || same(base, theirs)) continue;
      const type = this.typeOf(name);
      const ours = parsed(type, typed[name]);
      const whole = {
        base,
        ours: ours === undefined ? (edit.typed ?? edit.loose) : ours,
        theirs,
        paths: [name],
      };
      const result =
        ours === undefined ? undefined : bindingKit.mergeStored(type, { base, ours, theirs }, side);
      if (result?.paths.length === 0) {
        merged.set(name, { base, loose: result.value });
        joined.set(name, whole);
      } else if (!same(ours, theirs) || type.describe().merge === 'sum') {
        const paths = result?.paths.map((path) => (path ? `${name}.${path}` : name));
        versions[name] = { ...whole, ...(paths && { paths }) };
        if (result) choices.set(name, result.value);
      }
    }
    if (joined.size === 0) return { loose: typed, versions, choices };
    const loose = this.#loose(merged, initial);
    const passes = (values: Values): boolean => this.#validate(values).length === 0;
    if (passes(loose) || !passes(typed)) return { loose, versions, choices };
    // Only the merge breaks the model's check, and the user could not see what to mend.
    for (const [name, whole] of joined) versions[name] = whole;
    return { loose: typed, versions, choices };
  }

  /** The edits with the conflict on one field, or on all, decided for one side. */
  #resolved(initial: Values, side: Side, only?: string): Edits {
    const edits = new Map(this.state.edits);
    const { versions, choices } = this.#merged(edits, initial, side);
    for (const [name, { ours, theirs }] of Object.entries(versions)) {
      if (name !== (only ?? name)) continue;
      const value = choices.has(name) ? choices.get(name) : { ours, theirs }[side];
      const entry = same(value, ours) ? (edits.get(name) as Edit) : { loose: value };
      if (same(value, theirs)) edits.delete(name);
      else edits.set(name, { ...entry, base: theirs });
    }
    return edits;
  }

  #write(loose: Values, changed: readonly string[]): T {
    const instance = this.#instance;
    if (!instance) return this.stage.add(this.#model.from(loose));
    const wanted = this.#isWhole() ? this.#model.from(loose) : undefined;
    this.stage.batch(() => {
      for (const name of changed) {
        const value = wanted ? Reflect.get(wanted, name) : strict(this.typeOf(name), loose[name]);
        Reflect.set(instance, name, value);
      }
    });
    return instance;
  }

  /** With a hidden field no copy of the instance can be made, so its `check` is the server's to run. */
  #isWhole(): boolean {
    const stored = this.#stored();
    return !this.#instance || [...this.#types.keys()].every((name) => stored[name] !== undefined);
  }

  #validate(loose: Values): Issue[] {
    if (this.#isWhole()) return this.#model.validate(loose);
    const stored = this.#stored();
    const shown = [...this.#types].filter(([name]) => stored[name] !== undefined);
    return shown.flatMap(([name, type]) => issuesOf(type, name, loose[name]));
  }

  #stored(): Readonly<Record<string, Json>> {
    return this.#instance ? toRecord(this.#instance).values : {};
  }

  /** The whole instance as the form would have it, with ids looked up so that `check` can run. */
  #loose(edits: Edits, initial: Values): Values {
    const stored = this.#stored();
    const loose = { ...(this.#instance ? { id: this.#instance.id, ...stored } : initial) };
    for (const [name, edit] of edits) Reflect.set(loose, name, edit.loose);
    for (const [name, type] of this.#types) {
      const { target, optional } = type.describe();
      const value: unknown = Reflect.get(loose, name);
      const model = target && Object.values(this.stage.models).find((m) => m.modelName === target);
      // An emptied control means "absent", whether or not the field could hold empty text.
      if (optional && value === '' && edits.has(name)) Reflect.set(loose, name, null);
      else if (model) {
        // What the instance refers to exists, even if the user may not read it.
        const held = new Set<unknown>([stored[name]].flat());
        const find = (id: unknown): unknown => {
          if (typeof id !== 'string' || id === '') return id;
          const found = ifLoaded(
            () => this.stage.get(model, id),
            () => model.ref(id),
          );
          return found ?? (held.has(id) ? model.ref(id) : id);
        };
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
    const query = this.stage.query<Instance>(this.#model, { where, limit: 2 });
    const holders = ifLoaded(
      () => query.rows,
      () => [],
    );
    return holders.some((holder) => holder !== this.#instance) ? 'is already taken' : undefined;
  }

  #update(state: FormState): void {
    this.state = state;
    for (const listener of this.#listeners) listener();
  }
}

/** What stands in the way of a save, given the issues that only the stage could find. */
export function refusalFor(
  { versions, issues }: Review,
  found: readonly Issue[],
): SaveRefusal | undefined {
  const conflicts = Object.keys(versions);
  if (conflicts.length > 0) {
    const message = `Someone else has changed ${conflicts.join(', ')}. Choose which version to keep.`;
    return { reason: 'conflict', fields: conflicts, message };
  }
  const all = [...issues, ...found];
  if (all.length === 0) return undefined;
  return {
    reason: 'invalid',
    fields: [...new Set(all.flatMap(({ path }) => fieldOf(path) || []))],
    message: all.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join('; '),
  };
}

/** A form judges by what its stage holds. The commit is checked against the rest. */
function ifLoaded<T>(read: () => T, otherwise: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof NotLoadedError) return otherwise();
    throw error;
  }
}

function fieldOf(path: string): string {
  return path.split('.')[0] ?? '';
}

function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
