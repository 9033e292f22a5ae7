import { FormatError, type JsonObject, queryKit, type Row } from '@stagekit/core';
import type { Permit } from '../guards/access.js';
import { Search } from '../guards/search.js';
import { Sight } from '../guards/sight.js';
import { afterRead, beforeRead } from '../hooks.js';
import { valuesIn } from '../rows.js';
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

  const sight = new Sight(call);
  const isOpen = [model.name, ...passed].every((one) => sight.permit(one).scope('read') === 'all');
  const found = await call.service.readCommitted((view): Page => {
    const pageOf = (rows: readonly JsonObject[], total: number): Page => {
      const items = rows.map((values) => permit.visible(values));
      return { items, total, offset: page.start, limit: page.end - page.start };
    };
    if (isOpen && !matches) {
      const isAll = Object.keys(all.where).length === 0;
      const query = queryKit.queryOf(view, page);
      return pageOf(query.rows.map(valuesOf), isAll ? view.count(model.modelClass) : query.total);
    }
    const rows = new Search(view, { sight }).run(all).filter((row) => !matches || matches(row));
    const items = rows.slice(page.start, page.end).map((row) => valuesIn(model.info, row));
    return pageOf(items, rows.length);
  });
  await afterRead(call, model.name, () => found.items);
  return found;
}

/** Each word must be in one of the visible string fields, in any case. */
function searcher({ model, hidden }: Permit, text: string): ((row: Row) => boolean) | null {
  const words = [...new Set(text.toLowerCase().split(/\s+/).filter(Boolean))];
  if (words.length === 0) return null;
  if (words.length > MOST_WORDS) throw new FormatError(`q may have up to ${MOST_WORDS} words.`);
  const fields = model.info.fields.filter(
    ({ name }) => model.fields.get(name)?.kind === 'string' && !hidden.has(name),
  );
  return (row) => {
    const all = fields.map(({ slot }) => row[slot] ?? '').join('\n');
    const lower = all.toLowerCase();
    return words.every((word) => lower.includes(word));
  };
}
