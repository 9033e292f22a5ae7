import { backRepoKit, type InstanceRecord, type Json, type Stage } from '@stagekit/core';
import type { Page, Snapshot } from './format.js';

/** The slots before a row's first value, which hold its id and order. */
export const KEY_SLOTS = 2;

/** Pages double up to this size. V8 is much slower to allocate an array of over 128 kB. */
const PAGE_SLOTS = 1 << 13;

/** Copies a stage's rows, as staged or as committed. Stored values never change, so are shared. */
export function takeSnapshot(
  stage: Stage,
  { committed }: { readonly committed?: boolean | undefined },
): Snapshot {
  const pages: Page[] = [];
  let layouts: backRepoKit.RowLayout[] = [];
  let slots: Json[] = [];
  let used = 0;
  backRepoKit.visitRows(stage, committed ? 'committed' : 'staged', (row, layout) => {
    const width = KEY_SLOTS + layout.fields.length;
    if (used + width > slots.length) {
      slots = new Array(Math.max(width, Math.min(2 * slots.length, PAGE_SLOTS)));
      layouts = [];
      used = 0;
      pages.push({ layouts, slots });
    }
    layouts.push(layout);
    for (let slot = 0; slot < width; slot++) slots[used + slot] = row[slot] as Json;
    used += width;
  });
  return { models: stage.models, pages, records: { [Symbol.iterator]: () => recordsIn(pages) } };
}

function* recordsIn(pages: readonly Page[]): Generator<InstanceRecord> {
  for (const { layouts, slots } of pages) {
    let at = 0;
    for (const { name, fields } of layouts) {
      const id = slots[at++] as string;
      const order = slots[at++] as number;
      const values: Record<string, Json> = {};
      for (const field of fields) values[field.name] = slots[at++] as Json;
      yield { model: name, id, order, values };
    }
  }
}
