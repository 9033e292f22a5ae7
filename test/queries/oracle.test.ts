import { Stage } from 'stagekit';
import { createServer } from 'stagekit/server';
import { expect, test } from 'vitest';
import { Oracle } from './oracle.js';
import { dice, edit, models, populate, seeds, somePath, someQuery } from './random.js';

const idsOf = (rows) => rows.map(({ id }) => id);

async function start(seed) {
  const d = dice(seed);
  const stage = await Stage.open(models);
  populate(d, stage);
  await stage.commit();
  return { d, stage };
}

/** One edit, some as a batch, or some that are rolled back. */
function step(d, stage) {
  if (!d.oneIn(3)) return edit(d, stage);
  const fails = d.oneIn(3);
  const batch = () =>
    stage.batch(() => {
      d.some(4, () => edit(d, stage));
      if (fails) throw new Error('Rolled back');
    });
  return fails ? expect(batch).toThrow('Rolled back') : batch();
}

test.each(seeds(24))('whole, live and watched queries follow any edit: seed %i', async (seed) => {
  const { d, stage: main } = await start(seed);
  const stage = d.oneIn(3) ? main.fork() : main;
  const queries = Array.from({ length: 12 }, () => {
    const [model, options] = someQuery(d);
    const told = {};
    const live = stage.query(models[model], options);
    live.subscribe((rows) => Object.assign(told, { live: idsOf(rows) }));
    stage
      .watch(() => idsOf(stage.query(models[model], options).rows))
      .subscribe((watched) => Object.assign(told, { watched }));
    return { model, options, told, live };
  });
  for (let turn = 0; turn < 50; turn++) {
    const oracle = new Oracle(stage.records());
    for (const { model, options, told, live } of queries) {
      const ids = oracle.ids(model, options);
      const total = oracle.ids(model, { where: options.where }).length;
      const whole = idsOf(stage.query(models[model], options).rows);
      expect({ whole, ...told, total: live.total }, JSON.stringify([model, options])).toEqual({
        whole: ids,
        live: ids,
        watched: ids,
        total,
      });
    }
    step(d, stage);
  }
});

test.each(seeds(6))('pluck, distinct and countBy find what is on a path: seed %i', async (seed) => {
  const { d, stage } = await start(seed);
  const oracle = new Oracle(stage.records());
  const stored = (value) =>
    typeof value === 'bigint' ? `${value}` : (value?.id ?? value?.toJSON?.() ?? value);
  for (let turn = 0; turn < 60; turn++) {
    const [model, options] = someQuery(d);
    const [path, kind] = somePath(d, model);
    const query = stage.query(models[model], options);
    const byRow = oracle.rows(model, options).map((record) => oracle.valuesOn(record, path));
    expect(query.pluck(path).map(stored), path).toEqual(byRow.flat());
    if (kind === 'decimal') continue;
    const distinct = [...new Set(byRow.flat())];
    expect(query.distinct(path).map(stored)).toEqual(distinct);
    expect([...query.countBy(path).values()]).toEqual(
      distinct.map((value) => byRow.filter((values) => values.includes(value)).length),
    );
  }
});

function listUrl(model, { where, orderBy, ...rest }) {
  const keys = orderBy.flatMap(Object.entries);
  const sort = keys.map(([path, direction]) => (direction === 'desc' ? `-${path}` : path));
  const search = new URLSearchParams({ ...rest, where: JSON.stringify(where), sort: sort.join() });
  return `http://localhost/api/${model}?${search}`;
}

test.each(seeds(8))(
  'REST picks the same rows, among those a caller may read: seed %i',
  async (seed) => {
    const { d, stage } = await start(seed);
    const isKept = (id) => seed % 2 === 0 && /[1-2]$/.test(id);
    const read = seed % 2 === 0 ? ({ oldValues }) => !isKept(oldValues.id) : 'guest';
    const server = createServer(stage, { access: { models: { '*': { read } } } });
    for (let turn = 0; turn < 60; turn++) {
      const [model, options] = someQuery(d);
      options.orderBy.splice(
        1,
        Number(Object.keys(Object.assign({}, ...options.orderBy)).length < 2),
      );
      const oracle = new Oracle(stage.records().filter(({ id }) => !isKept(id)));
      const page = await (await server.fetch(new Request(listUrl(model, options)))).json();
      expect(
        { ...page, items: page.items && idsOf(page.items) },
        JSON.stringify([model, options]),
      ).toMatchObject({
        items: oracle.ids(model, options),
        total: oracle.ids(model, { where: options.where }).length,
      });
      step(d, stage);
      await stage.commit();
    }
  },
);
