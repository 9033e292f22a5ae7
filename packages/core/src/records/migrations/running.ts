import { isBytes, isMap, isSet, isThenable, reasonOf } from '../../schema/built-ins.js';
import { named, SchemaError, ValidationError } from '../../schema/errors.js';
import type { TypeDescription } from '../../schema/fields/description.js';
import { bytes } from '../../schema/fields/opaque.js';
import { isPlainObject, own } from '../../schema/json.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { OpenContext } from '../back-repo.js';
import type { Difference } from './differences.js';
import type { Migration, OldInstance } from './migration.js';
import { isWithin, resolvePath } from './paths.js';
import { editParts, type Typed } from './reshaping.js';
import { typedFields, type Workspace } from './workspace.js';

type Edit = (value: unknown, typed: Typed | undefined, instance: OldInstance) => unknown;

/** Runs migrations on a workspace, in order. */
export function runMigrations(
  pending: readonly Migration[],
  data: Workspace,
  context: OpenContext,
  differences: readonly Difference[],
): void {
  const pathOf = (text: string): readonly string[] => resolvePath(context.schema, text).path;
  for (const text of pending.flatMap(({ drop = [] }) => drop)) {
    data.allow(pathOf(text)[0] as string);
  }

  pending.forEach((migration, index) => {
    const convertedLater = pending.slice(index + 1).flatMap((m) => Object.keys(m.convert ?? {}));
    const settlerFor = (text: string): ((value: unknown, typed?: Typed) => unknown) => {
      const isLast = !convertedLater.some((later) => isWithin(pathOf(text), pathOf(later)));
      return (value, typed) => (isLast && typed ? settle(value, typed) : roughlyStored(value));
    };
    const edit = (text: string, change: Edit): void =>
      editPath(data, context, pathOf(text), (value, typed, instance) =>
        blaming(
          () => `"${migration.name}" failed at ${text} of ${named('id', instance.id)}`,
          () => change(value, typed, instance),
        ),
      );

    for (const [text, convert] of Object.entries(migration.convert ?? {})) {
      const store = settlerFor(text);
      edit(text, (value, typed, instance) =>
        isAbsent(value) ? value : store(given(convert(value, instance)), typed),
      );
    }
    for (const [text, fill] of Object.entries(migration.fill ?? {})) {
      const store = settlerFor(text);
      const { known } = resolvePath(context.schema, text);
      // A union's variants that lack the field are left alone.
      edit(text, (value, typed, instance) =>
        isAbsent(value) && (typed || !known) ? store(given(fill(instance)), typed) : value,
      );
    }
    blaming(
      () => `"${migration.name}" failed`,
      () => synchronous(migration.run?.(data)),
    );
    for (const text of migration.drop ?? []) {
      const path = pathOf(text);
      // When a name is both dropped and in use, only what the models no longer have is meant.
      const isLeftover = differences.some(
        (found) => found.kind === 'drop' && found.path.join('.') === path.join('.'),
      );
      if (path.length > 1) edit(text, (value, typed) => (isLeftover && typed ? value : undefined));
      else if (!isLeftover || !resolvePath(context.schema, text).known) {
        data.table(path[0] as string).clear();
      }
    }
  });
}

function editPath(
  data: Workspace,
  { schema, models }: OpenContext,
  [modelName = '', name = '', ...nested]: readonly string[],
  edit: Edit,
): void {
  const at = schema.findIndex((model) => model.name === modelName);
  const top = schema[at] && typedFields(schema[at], models[at] as ModelClass).get(name);
  for (const instance of data.all(modelName)) {
    const descend = (value: unknown, typed: Typed | undefined, depth: number): unknown => {
      if (depth === nested.length) return edit(value, typed, instance);
      if (!typed || !describesParts(typed.type, value)) {
        return editUntyped(value, nested[depth] as string, (part) =>
          descend(part, undefined, depth + 1),
        );
      }
      return editParts(typed, value, (part, key, inner) =>
        key === nested[depth] ? descend(part, inner, depth + 1) : part,
      );
    };
    const value = descend(instance[name], top, 0);
    if (value === undefined) delete instance[name];
    else instance[name] = value;
  }
}

function describesParts(
  { item, items, fields, variants }: TypeDescription,
  value: unknown,
): boolean {
  return Boolean(Array.isArray(value) ? (item ?? items) : (fields ?? variants));
}

/** Follows a path by the shape of a value, where a later migration drops or converts its type. */
function editUntyped(value: unknown, key: string, edit: (part: unknown) => unknown): unknown {
  if (isPlainObject(value)) {
    if (key === '*') return value;
    const entries = Object.entries({ ...value, [key]: edit(own(value, key)) });
    return Object.fromEntries(entries.filter(([, part]) => part !== undefined));
  }
  if (!Array.isArray(value)) return value;
  if (key !== '*') return value.map((part, at) => (String(at) === key ? edit(part) : part));
  if (value.length > 0 && value.every((part) => Array.isArray(part) && part.length === 2)) {
    throw new SchemaError(
      "A migration's * goes into a value that the models no longer describe, and that could be a " +
        'map or a list of pairs, so nothing was changed. Convert the whole value instead.',
    );
  }
  return value.map(edit);
}

/** The stored form of a migration's result. One that is refused is kept, and reported at the end. */
function settle(value: unknown, { field }: Typed): unknown {
  for (const method of ['accept', 'encode', 'parse'] as const) {
    try {
      return field[method](value);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
    }
  }
  return value;
}

/** The stored form of a value whose type the models have already left behind. */
function roughlyStored(value: unknown): unknown {
  const text = JSON.stringify(value, (_key, part: unknown) => {
    if (isMap(part) || isSet(part)) return [...part];
    if (isBytes(part)) return bytes().encode(part);
    const unwritable = typeof part === 'number' ? !Number.isFinite(part) : typeof part === 'bigint';
    return unwritable ? String(part) : part;
  });
  return JSON.parse(text);
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

function given(result: unknown): unknown {
  if (result !== undefined) return synchronous(result);
  throw new SchemaError('its function returned nothing. Return a value, or null for none');
}

function synchronous(result: unknown): unknown {
  if (!isThenable(result)) return result;
  Promise.resolve(result).catch(() => undefined);
  throw new SchemaError('its function is async. Fetch what it needs before opening the stage');
}

function blaming<T>(where: () => string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const reason = reasonOf(cause).replace(/\.$/, '');
    throw new SchemaError(`Migration ${where()}: ${reason}. Nothing was changed.`, { cause });
  }
}
