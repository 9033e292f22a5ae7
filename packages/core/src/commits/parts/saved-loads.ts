import type { Row } from '../../records/row.js';
import { type Ask, inquiryOf } from '../../records/selecting/ask.js';
import type { Store } from '../../state/store.js';
import { Holding, Ids } from './holding.js';
import { Load } from './load.js';
import type { Picture } from './picture.js';
import { learnIncludes } from './reaching.js';

/** A load with what it picked, as plain data. With the rows of the same commit, it can be had again. */
export interface SavedLoad {
  readonly ask: Ask;
  readonly members: readonly string[];
  readonly boundary: Row | undefined;
}

export function saved(load: Load): SavedLoad[] {
  const { members, boundary } = load.holding?.window ?? {};
  return members ? [{ ask: load.ask(load.selection.end), members: [...members], boundary }] : [];
}

/** A load whose window a survey of the picture can carry on from, once the store has the rows. */
export function restored(
  store: Store,
  picture: Picture,
  { ask, members, boundary }: SavedLoad,
): Load {
  const { model } = store.tableNamed(ask.model);
  const { selection } = inquiryOf(model, ask);
  const load = new Load(selection, ask.include);
  load.holding = new Holding();
  load.holding.window = {
    selection,
    members: new Set(members),
    boundary,
    suspects: new Ids(),
    reaching: new Set(),
  };
  learnIncludes(picture, model, members, load.includes);
  return load;
}
