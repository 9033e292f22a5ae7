import {
  type AnyField,
  type BackRepo,
  describe,
  backRepoKit as kit,
  type ModelDescription,
  type OpenContext,
  Stage,
  type TypeDescription,
} from '@stagekit/core';
import { describedModels } from '../shared/described-models.js';
import type { Project } from './load-models.js';

/**
 * The past needs defaults for the fields that were added since. An optional field counts as having
 * one, so that a code backup spells out each absent value, whatever default the real field has.
 */
function withDefault(field: AnyField, type: TypeDescription): AnyField {
  if (type.kind === 'refs' || !(type.hasDefault || type.optional)) return field;
  return field.default(() => field.decode(kit.standInFor(type, new Date()) ?? null));
}

/** The classes lack checks and indexes. The back repo must not take that for a change to store. */
function asStored(backRepo: BackRepo, stored: readonly ModelDescription[]): BackRepo {
  const open = (context: OpenContext): Promise<void> => {
    const schema = context.schema.flatMap(({ name }) => stored.filter((one) => one.name === name));
    return backRepo.open({ ...context, schema });
  };
  return new Proxy(backRepo, {
    get(target, name) {
      const value = name === 'open' ? open : Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** Opens a database under the models that it holds, which are exported as the project's are. */
export function openAsStored(
  { models }: Project,
  backRepo: BackRepo,
  stored: readonly ModelDescription[],
): Promise<Stage> {
  const exported = new Map(
    Object.entries(models).map(([name, value]) => [Object(value).modelName as unknown, name]),
  );
  const isCurrent = new Set(describe(models).map(({ name }) => name));
  const classes = [...describedModels(stored, withDefault)];
  const clashes = classes.some(([name]) => !isCurrent.has(name) && name in models);
  const named = classes.map(([name, made]) => [(!clashes && exported.get(name)) || name, made]);
  return Stage.open(Object.fromEntries(named), { backRepo: asStored(backRepo, stored) });
}
