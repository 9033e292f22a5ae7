import { orderOf } from '../../records/selecting/ask.js';
import { NotLoadedError, named } from '../../schema/errors.js';
import type { Field, ModelInfo } from '../../schema/model-info.js';
import type { Hop } from '../../schema/queries/path.js';
import type { Selection } from '../../schema/queries/selection.js';
import { Reference } from '../../state/holder.js';
import { type GivenLoad, Load } from './load.js';

/** What is not known, and the `load` that would make it so: of some rows, or of one id. */
export type Lack = readonly [what: string, model: ModelInfo, options: GivenLoad, id?: string];

const lacks = new WeakMap<object, Lack>();

const LONGEST_SHOWN = 400;

function code(value: unknown): string {
  const text = JSON.stringify(value).replace(/"([A-Za-z_$][\w$]*)":/g, '$1: ');
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function notLoaded(lack: Lack, loading?: Promise<void>): NotLoadedError {
  const [what, { name }, options, id] = lack;
  const args = [id ?? [], Object.keys(options).length > 0 ? options : []].flat().map(code);
  const call = `await stage.load(${[name, ...args].join(', ')})`;
  const error = new NotLoadedError(`${what} is not loaded. Load it first: ${call}.`, loading);
  lacks.set(error, lack);
  return error;
}

/** The load that an error asks for, if it is one of these. */
export function loadFor(error: unknown): Load | undefined {
  const [, model, options = {}, id] = lacks.get(error as object) ?? [];
  if (!model) return undefined;
  return id === undefined ? Load.of(model, options) : Load.byIds(model, [id], options.include);
}

export function lackOfInstance(model: ModelInfo, id: string): Lack {
  return [named(model.name, id), model, {}, id];
}

export function lackOfHop({ from, name }: Pick<Hop, 'from' | 'name'>, id: string): Lack {
  return [`${named(from.name, id)} ${name}`, from, { include: [name] }, id];
}

export function lackOfReferrers(model: ModelInfo, field: Field, to: ModelInfo, id: string): Lack {
  const inverse = to.inverses.find(({ type }) => {
    const { target, of } = type.describe();
    return target === model.name && of === field.name;
  });
  if (inverse) return lackOfHop({ from: to, name: inverse.name }, id);
  const where = { [`${field.name}${field.many ? '.*' : ''}.id`]: id };
  return [`What refers to ${named(to.name, id)}`, model, { where }];
}

export function lackOfRows(selection: Selection, isPaged: boolean): Lack {
  const { model, where, sorts, locale, end } = selection;
  const options = {
    ...(Object.keys(where).length > 0 && { where }),
    ...(isPaged &&
      end < Infinity && { ...(sorts[0] && { orderBy: orderOf(selection) }), locale, limit: end }),
  };
  const isAll = Object.keys(options).length === 0;
  return [`${isAll ? 'The whole' : 'This part'} of ${model.name}`, model, options];
}

type StandIn = new (model: ModelInfo, id: string) => Reference;

/** A class for the instances of a model that are not loaded. They have an id, and refuse the rest. */
export function standInClass(model: ModelInfo, refuse: (id: string) => never): StandIn {
  class NotLoaded extends Reference {}
  function refusal(this: Reference): never {
    refuse(this.id);
  }
  for (const name of Object.keys(model.types))
    Object.defineProperty(NotLoaded.prototype, name, { get: refusal, set: refusal });
  return NotLoaded;
}
