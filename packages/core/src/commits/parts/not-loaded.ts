import { orderOf } from '../../records/selecting/ask.js';
import { NotLoadedError, named } from '../../schema/errors.js';
import type { Field, ModelInfo } from '../../schema/model-info.js';
import type { Hop } from '../../schema/queries/path.js';
import type { Selection } from '../../schema/queries/selection.js';
import { Reference } from '../../state/holder.js';

/** What is not known, and the arguments of the `load` that would make it so. */
export type Lack = readonly [what: string, model: ModelInfo, args: string];

const LONGEST_SHOWN = 400;

function code(value: unknown): string {
  const text = JSON.stringify(value).replace(/"([A-Za-z_$][\w$]*)":/g, '$1: ');
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

export function notLoaded([what, { name }, args]: Lack, loading?: Promise<void>): NotLoadedError {
  const call = `await stage.load(${name}${args && `, ${args}`})`;
  return new NotLoadedError(`${what} is not loaded. Load it first: ${call}.`, loading);
}

export function lackOfInstance(model: ModelInfo, id: string): Lack {
  return [named(model.name, id), model, code(id)];
}

export function lackOfHop({ from, name }: Pick<Hop, 'from' | 'name'>, id: string): Lack {
  return [`${named(from.name, id)} ${name}`, from, `${code(id)}, ${code({ include: [name] })}`];
}

export function lackOfReferrers(model: ModelInfo, field: Field, to: ModelInfo, id: string): Lack {
  const inverse = to.inverses.find(({ type }) => {
    const { target, of } = type.describe();
    return target === model.name && of === field.name;
  });
  if (inverse) return lackOfHop({ from: to, name: inverse.name }, id);
  const where = { [`${field.name}${field.many ? '.*' : ''}.id`]: id };
  return [`What refers to ${named(to.name, id)}`, model, code({ where })];
}

export function lackOfRows(selection: Selection, isPaged: boolean): Lack {
  const { model, where, sorts, locale, end } = selection;
  const options = {
    ...(Object.keys(where).length > 0 && { where }),
    ...(isPaged &&
      end < Infinity && { ...(sorts[0] && { orderBy: orderOf(selection) }), locale, limit: end }),
  };
  const isAll = Object.keys(options).length === 0;
  return [
    `${isAll ? 'The whole' : 'This part'} of ${model.name}`,
    model,
    isAll ? '' : code(options),
  ];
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
