import { SchemaError } from '../../schema/errors.js';
import type { FieldDescription, TypeDescription } from '../../schema/fields/description.js';
import { stateless } from '../../schema/fields/text.js';
import type { ModelInfo } from '../../schema/model-info.js';
import type { PathEventName } from './event-types.js';
import type { Listener } from './listeners.js';

type Match = Pick<Listener, 'selector' | 'slot'>;

const LISTS = ['array', 'refs', 'tuple', 'json'];

function named(fields: readonly FieldDescription[], segment: string): TypeDescription[] {
  return fields.filter(({ name }) => segment === '*' || segment === name);
}

/** The types that one more segment can lead to. */
function step(type: TypeDescription, segment: string): readonly TypeDescription[] {
  const isIndex = segment === '*' || /^\d+$/.test(segment);
  switch (type.kind) {
    case 'json':
      return [type];
    case 'map':
      return [type.item as TypeDescription];
    case 'array':
      return isIndex ? [type.item as TypeDescription] : [];
    case 'refs':
      return isIndex ? [{ kind: 'ref' }] : [];
    case 'tuple':
      return (type.items ?? []).filter((_, at) => segment === '*' || segment === String(at));
    case 'union': {
      const tag: FieldDescription = { name: type.tag as string, kind: 'enum' };
      return named([tag, ...Object.values(type.variants ?? {}).flat()], segment);
    }
    default:
      return named(type.fields ?? [], segment);
  }
}

function holdsList(type: TypeDescription): boolean {
  return LISTS.includes(type.kind) || step(type, '*').some(holdsList);
}

/** How a path below the model applies to it, or nothing if the event can never happen there. */
export function matchPath(
  model: ModelInfo,
  event: PathEventName,
  segments: readonly string[],
): Match | undefined {
  if (segments.length === 0) return { selector: segments, slot: undefined };
  if (event === 'add' || event === 'remove') return undefined;
  const root: TypeDescription = { kind: 'object', fields: model.describe().fields };
  const types = segments.reduce((from, part) => from.flatMap((type) => step(type, part)), [root]);
  const possible =
    event === 'change' || event === 'update' ? types.length > 0 : types.some(holdsList);
  return possible
    ? { selector: segments, slot: model.byName.get(segments[0] as string)?.slot }
    : undefined;
}

/** A RegExp sees paths with `prefix` before them: the model's name, or nothing for an instance. */
export function matchPattern(pattern: RegExp, prefix: string): Match {
  const safe = stateless(pattern);
  const selector = (path: string): boolean =>
    safe.test(prefix && path ? `${prefix}.${path}` : prefix + path);
  return { selector, slot: undefined };
}

export function unmatched(event: string, selector: string, models: ModelInfo[]): SchemaError {
  const [model] = models;
  const known =
    model && models.length === 1
      ? `The fields of ${model.name} are ${[...model.byName.keys()].join(', ')}`
      : `The models are ${models.map(({ name }) => name).join(', ')}`;
  return new SchemaError(
    `No "${event}" event can happen at "${selector}". ${known}. ` +
      'Selectors stop at refs and leave out inverses; use watch() to follow those.',
  );
}
