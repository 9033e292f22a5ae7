import fc from 'fast-check';
import { queryKit } from 'stagekit';
import { expect, test } from 'vitest';
import { dice } from '../queries/random.js';
import { openPartial, openWhole, selectingStorages } from '../storage/selecting.js';
import { instancesOf, plans } from './arbitraries.js';
import * as models from './models.js';

const UNORDERED = /^(bytes|json|custom|object|array|tuple|set|map|union|refs)$/;
const BOUNDS = [0.5, -1.5, 2 ** 63, 'NaN', 'Infinity', '-Infinity'];

test.each(Object.entries(selectingStorages()))(
  'fields of every type pick and order the rows that a whole stage does: %s',
  async (_, create) => {
    const d = dice(1);
    const { connect } = create();
    const stage = await openWhole(models, connect());
    const plan = fc
      .sample(plans, { seed: 7, numRuns: 16 })
      .flatMap((one, at) => one.map((entry) => ({ ...entry, id: `${at}:${entry.id}` })));
    stage.replace(instancesOf(plan));
    await stage.commit();
    const backRepo = await openPartial(models, connect());

    for (const Model of [models.Scalars, models.Containers, models.Links]) {
      const info = queryKit.infoOf(Model);
      const records = stage.records().filter(({ model }) => model === info.name);
      for (const { name, type } of info.fields) {
        const { kind } = type.describe();
        const stored = records.map(({ values }) => values[name]);
        const present = stored.filter((value) => value !== null);
        const bounds = /^(int|number|duration)$/.test(kind) ? BOUNDS : [];
        const tests = [
          ...[d.pick(stored), ...bounds].flatMap((value) => [{ eq: value }, { ne: value }]),
          { in: [...stored.slice(0, 6), ...bounds] },
          { notIn: stored.slice(3, 9) },
          ...(UNORDERED.test(kind) ? [] : [d.pick(present), d.pick(present), ...bounds]).flatMap(
            (bound) => ['lt', 'lte', 'gt', 'gte'].map((sign) => ({ [sign]: bound })),
          ),
        ];
        const asks = tests.map((one) => ({
          where: d.oneIn(3) ? { $not: { [name]: one } } : { [name]: one },
          orderBy: [{ [name]: d.pick(['asc', 'desc']) }],
          limit: d.pick([3, undefined]),
        }));
        const { picked } = await backRepo.select({
          asks: asks.map((ask) => ({ ...ask, model: info.name })),
        });
        for (const [at, ask] of asks.entries()) {
          const selection = new queryKit.Selection(info, ask, { spelling: 'json' });
          const ids = queryKit.queryOf(stage, selection).rows.map(({ id }) => id);
          expect(picked[at], JSON.stringify(ask)).toEqual(ids);
        }
      }
    }
  },
);
