import { backRepoKit } from 'stagekit';
import { describe, expect, test } from 'vitest';
import { Oracle } from '../queries/oracle.js';
import { dice, edit, models, populate, SHAPES, seeds, someQuery } from '../queries/random.js';
import { openPartial, openWhole, selectingStorages } from './selecting.js';

const schema = new Map(backRepoKit.contextOf(models).schema.map((model) => [model.name, model]));
const keyOf = ({ model, id }) => `${model} ${id}`;

/** The names of some relations, one after another. */
function someInclude(d, model) {
  const [path, target] = d.pick(Object.entries(SHAPES[model].relations));
  return [path.split('.')[0], ...(d.oneIn(2) ? someInclude(d, target) : [])];
}

function someAsk(d) {
  const [model, { offset, ...options }] = someQuery(d);
  return { model, ...options, include: d.some(2, () => someInclude(d, model).join('.')) };
}

/** The records that an ask picks, and those that its includes lead to. */
function reached(oracle, ask) {
  const picked = oracle.rows(ask.model, ask);
  const along = (from, name) =>
    from.flatMap((record) => {
      const { model, value } = oracle.related(record, name);
      return [value ?? []].flat().map((id) => oracle.get(model, id));
    });
  const included = ask.include.flatMap((path) => {
    let level = picked;
    return path.split('.').flatMap((name) => {
      level = [...new Set(along(level, name))];
      return level;
    });
  });
  return [...picked, ...included];
}

describe.each(Object.entries(selectingStorages()))('%s', (_, create) => {
  test.each(seeds(4))("random asks give the oracle's rows at any base: seed %i", async (seed) => {
    const d = dice(seed);
    const { connect } = create();
    const stage = await openWhole(models, connect());
    const backRepo = await openPartial(models, connect());
    populate(d, stage);
    const past = [];
    for (let turn = 0; turn < 12; turn++) {
      await stage.commit();
      const { revision, mark } = await backRepo.select({ asks: [] });
      past.push({ base: { revision, mark }, oracle: new Oracle(stage.records()) });
      for (let round = 0; round < 10; round++) {
        const { base, oracle } = d.oneIn(2) ? past.at(-1) : d.pick(past);
        const asks = [someAsk(d), ...d.some(1, () => someAsk(d))];
        const { rows, picked, ...at } = await backRepo.select({ base, asks });
        const records = [...rows].flatMap(([name, own]) =>
          own.map((row) => backRepoKit.recordOfRow(schema.get(name), row)),
        );
        const wanted = new Set(asks.flatMap((ask) => reached(oracle, ask)));
        const sorted = (list) => [...list].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
        const about = JSON.stringify({ behind: revision - base.revision, asks });
        expect(at).toMatchObject(base);
        expect(picked, about).toEqual(asks.map((ask) => oracle.ids(ask.model, ask)));
        expect(sorted(records), about).toEqual(sorted(wanted));
      }
      d.some(6, () => edit(d, stage));
    }
  });
});
