import { backRepoKit, type Json } from '@stagekit/core';
import type { Page, Snapshot } from '../format.js';
import { KEY_SLOTS } from '../snapshot.js';
import { FORMAT_VERSION } from '../stored/version.js';
import { Fragment, JsonEncoder } from './json-encoder.js';
import { checkValues } from './value-count.js';

/** Just short of a size that the encoder's buffers double to. */
const CHUNK_BYTES = (1 << 19) - (1 << 12);
const START = new Fragment(`{"stagekit":${FORMAT_VERSION},"instances":[\n`);
const BETWEEN = new Fragment(',\n');
const END = new Fragment('\n]}\n');

/** What all the lines of one model share: the text before the id, before each value, and after. */
interface Template {
  readonly start: Fragment;
  readonly keys: readonly Fragment[];
  readonly end: Fragment;
}

const templates = new WeakMap<backRepoKit.RowLayout, Template>();

function templateOf(layout: backRepoKit.RowLayout): Template {
  const known = templates.get(layout);
  if (known) return known;
  const keys = layout.fields.map(
    ({ name }, at) => new Fragment(`${at === 0 ? ',"values":{' : ','}${JSON.stringify(name)}:`),
  );
  const start = new Fragment(`{"model":${JSON.stringify(layout.name)},"id":`);
  const template = { start, keys, end: new Fragment(keys.length > 0 ? '}}' : ',"values":{}}') };
  templates.set(layout, template);
  return template;
}

/** Writes the row that starts at the slot `at`, and gives the start of the next. */
function writeLine(out: JsonEncoder, template: Template, slots: Page['slots'], at: number): number {
  out.fragment(template.start);
  out.value(slots[at] as Json);
  let slot = at + KEY_SLOTS;
  for (const key of template.keys) {
    out.fragment(key);
    out.value(slots[slot++] as Json);
  }
  out.fragment(template.end);
  return slot;
}

/** The bytes of a JSON backup in pieces, with a line for each instance. */
export function* writeJson(path: string, { pages }: Snapshot): Generator<Uint8Array> {
  const out = new JsonEncoder();
  let isFirst = true;
  out.fragment(START);
  const total = pages.reduce((sum, { layouts }) => sum + layouts.length, 0);
  const advance = backRepoKit.meter('instances written', total);
  for (const { layouts, slots } of pages) {
    for (let row = 0, at = 0; row < layouts.length; row++) {
      if (!isFirst) out.fragment(BETWEEN);
      isFirst = false;
      at = writeLine(out, templateOf(layouts[row] as backRepoKit.RowLayout), slots, at);
      if (out.length < CHUNK_BYTES) continue;
      checkValues(path, out.values);
      yield out.take();
    }
    advance(layouts.length);
  }
  out.fragment(END);
  checkValues(path, out.values);
  yield out.take();
}
