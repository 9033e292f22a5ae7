import {
  FormatError,
  type Instance,
  type JsonObject,
  modelOf,
  queryKit,
  type Stage,
} from '@stagekit/core';
import { Permit } from '../guards/access.js';
import { afterRead, beforeRead } from '../hooks.js';
import { valuesOf } from '../service.js';
import { selectionsIn } from './filters.js';
import { assertListMatch } from './preconditions.js';
import { single } from './request.js';

/** One page of a list. */
export interface Page {
  readonly items: JsonObject[];
  readonly total: number;
  readonly offset: number;
  readonly limit: number;
}

const MOST_WORDS = 16;

/** Filters, searches, sorts and pages what the caller may read. */
export async function list(permit: Permit): Promise<Page> {
  const { call, model } = permit;
  await beforeRead(call, model.name);
  assertListMatch(call.request);
  const search = new URL(call.request.url).searchParams;
  const { all, page } = selectionsIn(permit, search);
  const matches = searcher(permit, single(search, 'q') ?? '');
  // A path reads the models that it passes through, so their hooks may refuse it.
  const passed = new Set(all.paths.flatMap(({ hops }) => hops.map(({ to }) => to.name)));
  for (const name of passed) if (name !== model.name) await beforeRead(call, name);

  const found = await call.service.readCommitted((view): Page => {
    const pageOf = (rows: readonly Instance[], total: number): Page => {
      const items = rows.map((row) => permit.visible(valuesOf(row)));
      return { items, total, offset: page.start, limit: page.end - page.start };
    };
    const sees = sight(permit, view);
    if (!matches && permit.isBlanket('read')) {
      const isAll = Object.keys(all.where).length === 0;
      const query = queryKit.select(view, page, sees);
      return pageOf(query.rows, isAll ? view.count(model.modelClass) : query.total);
    }
    const rows = queryKit
      .select(view, all, sees)
      .rows.filter((row) => (!matches || matches(row)) && permit.mayRead(view, valuesOf(row)));
    return pageOf(rows.slice(page.start, page.end), rows.length);
  });
  await afterRead(call, model.name, () => found.items);
  return found;
}

/** Whether the caller may read an instance of any model. */
function sight({ call }: Permit, view: Stage): (instance: Instance) => boolean {
  const known = new Map<Instance, boolean>();
  return (instance) => {
    if (!known.has(instance)) {
      const permit = new Permit(call, call.service.model(modelOf(instance).modelName));
      known.set(instance, permit.mayRead(view, valuesOf(instance)));
    }
    return known.get(instance) === true;
  };
}

/** Each word must be in one of the visible string fields, in any case. */
function searcher({ model, hidden }: Permit, text: string): ((row: Instance) => boolean) | null {
  const words = [...new Set(text.toLowerCase().split(/\s+/).filter(Boolean))];
  if (words.length === 0) return null;
  if (words.length > MOST_WORDS) throw new FormatError(`q may have up to ${MOST_WORDS} words.`);
  const fields = model.description.fields.filter(
    ({ name, kind }) => kind === 'string' && !hidden.has(name),
  );
  return (row) => {
    const all = fields.map(({ name }) => Reflect.get(row, name) ?? '').join('\n');
    const lower = all.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
