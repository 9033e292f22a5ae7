// A conflict holds decoded values, which JSON cannot carry, and some of which only the real models
// can make. A field travels in its stored form. A part of one has no type at hand, so it is tagged.
import type { AnyField, Conflict, ErrorPlace, Json, ModelClass } from '@stagekit/core';

/** A conflict as JSON. A side that lacks the instance is left out. */
export interface SentConflict extends ErrorPlace {
  /** Stands for the place and for all three values. */
  readonly key: string;
  readonly base?: Json | undefined;
  readonly ours?: Json | undefined;
  readonly theirs?: Json | undefined;
}

type Convert = (value: never, field: AnyField | undefined) => unknown;

function tagged(value: unknown): Json {
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (typeof value === 'number') return ['number', String(value)];
  if (typeof value !== 'object' || value === null) return (value ?? null) as Json;
  if (value instanceof Date) return ['date', value.toISOString()];
  if (value instanceof Uint8Array) return ['bytes', [...value].map(tagged)];
  if (value instanceof Map) return ['map', [...value].map(tagged)];
  if (value instanceof Set) return ['set', [...value].map(tagged)];
  if (Array.isArray(value)) return ['array', value.map(tagged)];
  return ['object', Object.entries(value).map(tagged)];
}

const MAKERS: Readonly<Record<string, (content: never) => unknown>> = {
  bigint: BigInt,
  number: Number,
  date: (text: string) => new Date(text),
  bytes: (bytes: number[]) => Uint8Array.from(bytes),
  map: (entries: [unknown, unknown][]) => new Map(entries),
  set: (items: unknown[]) => new Set(items),
  array: (items: unknown[]) => items,
  object: Object.fromEntries,
};

function untagged(sent: Json): unknown {
  if (!Array.isArray(sent)) return sent;
  const [tag, content] = sent;
  return MAKERS[tag as string]?.(
    (Array.isArray(content) ? content.map(untagged) : content) as never,
  );
}

function converted(conflict: Conflict | SentConflict, { fields }: ModelClass, convert: Convert) {
  const { model, id, path } = conflict;
  const fieldAt = (name: string): AnyField | undefined =>
    Object.hasOwn(fields, name) ? fields[name] : undefined;
  const side = (held: unknown): unknown => {
    if (held === undefined) return undefined;
    if (path) return convert(held as never, fieldAt(path));
    const values = Object.entries(held as object);
    return Object.fromEntries(
      values.map(([name, value]) => [name, convert(value as never, fieldAt(name))]),
    );
  };
  const [base, ours, theirs] = [conflict.base, conflict.ours, conflict.theirs].map(side);
  return { model, id, path, base, ours, theirs };
}

/** A conflict of the real models, ready to be sent. */
export function packConflict(
  conflict: Conflict,
  modelClass: ModelClass,
): Omit<SentConflict, 'key'> {
  const pack = (value: unknown, field: AnyField | undefined): Json => {
    if (!field) return tagged(value);
    // A relation is held as ids, which are its stored form.
    return value === null || field.describe().target ? (value as Json) : field.encode(value);
  };
  return converted(conflict, modelClass, pack) as Omit<SentConflict, 'key'>;
}

/** The conflict as the page's own models would have it. */
export function unpackConflict(sent: SentConflict, modelClass: ModelClass): Conflict {
  return converted(sent, modelClass, (value: Json, field) =>
    field ? field.decode(value) : untagged(value),
  );
}
