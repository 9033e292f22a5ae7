import { memory, NotLoadedError, Stage } from 'stagekit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { holdingsOf, watchHeld } from './held.js';
import { Oracle } from './oracle.js';
import { dice, edit, models, populate, seeds, someId, someInclude, someQuery } from './random.js';
import { STORAGES } from './storages.js';

const idsOf = (rows) => rows.map(({ id }) => id);
const tick = () => new Promise((resolve) => setTimeout(resolve, 2));

async function open(options) {
  const stage = await Stage.open(models, options);
  onTestFinished(() => stage.close());
  return stage;
}

function someLoad(d) {
  const [model, options] = someQuery(d);
  return [model, { ...options, include: d.some(2, () => someInclude(d, model)) }];
}

/** What a question gives, or `undefined` if the stage says that it cannot tell. */
function attempt(ask) {
  try {
    return { answer: ask() };
  } catch (error) {
    if (error instanceof NotLoadedError) return undefined;
    throw error;
  }
}

/** A question that any stage can be asked. It is often close to one of the loads. */
function someQuestion(d, loads) {
  const [model, options] = someQuery(d);
  const id = someId(d, model);
  const near = d.pick(loads);
  const rows = (name, given) => (stage) => idsOf(stage.query(models[name], given).rows);
  if (near && d.oneIn(2)) {
    const { include: _, ...own } = near.options;
    const [, extra] = someQuery(d, near.model);
    const narrower = { $and: [own.where, extra.where] };
    const given = d.pick([
      own,
      { ...own, where: narrower },
      { ...extra, where: narrower },
      { ...own, limit: 3 },
    ]);
    return [JSON.stringify([near.model, given]), rows(near.model, given)];
  }
  const [issue, team] = [someId(d, 'Issue'), someId(d, 'Team')];
  return d.pick([
    [JSON.stringify([model, options]), rows(model, options)],
    [`get ${id}`, (stage) => stage.get(models[model], id)?.toJSON()],
    [`count ${model}`, (stage) => stage.count(models[model])],
    [
      `${issue}.comments`,
      (stage) => stage.get(models.Issue, issue)?.comments.map(({ text }) => text),
    ],
    [`${issue}.project.team`, (stage) => stage.get(models.Issue, issue)?.project?.team?.name],
    [`${team}.members`, (stage) => stage.get(models.Team, team)?.members.map(({ name }) => name)],
    [`comments of ${issue}`, rows('Comment', { where: { issue } })],
  ]);
}

describe.each(STORAGES)('on %s', (_name, storage, runs) => {
  test.each(seeds(runs))(
    'a partial stage holds exactly its loads as others commit: seed %i',
    async (seed) => {
      const d = dice(seed);
      const backRepo = await storage();
      const writer = await open({ backRepo: backRepo() });
      populate(d, writer);
      await writer.commit();
      const stage = await open({ backRepo: backRepo(), partial: true });
      const held = watchHeld(stage);
      const loads = [];
      for (let turn = 0; turn < 40; turn++) {
        const action = d.below(10);
        if (action < 3 || loads.length === 0) {
          const [model, options] = someLoad(d);
          const load = {
            model,
            options,
            query: await stage.load(models[model], options),
            told: [],
          };
          load.stop = load.query.subscribe((rows) => Object.assign(load, { told: idsOf(rows) }));
          loads.push(load);
        } else if (action < 5 && loads.length > 1) {
          stage.release(loads.splice(d.below(loads.length), 1)[0].query);
        } else {
          for (let commits = 1 + d.below(2); commits > 0; commits--) {
            d.some(3, () => edit(d, writer));
            await writer.commit();
          }
          if (d.oneIn(10)) await writer.prune({ before: writer.revision + 1 });
          await stage.pull();
        }
        const oracle = new Oracle(writer.records());
        for (const { model, options, query, told } of loads) {
          const ids = oracle.ids(model, options);
          expect([idsOf(query.rows), told], JSON.stringify([turn, model, options])).toEqual([
            ids,
            ids,
          ]);
        }
        expect(held(), `turn ${turn}`).toEqual(holdingsOf(oracle, loads));
        expect(stage.isDirty()).toBe(false);
      }
    },
  );

  test.each(seeds(runs))(
    'a program does the same on a partial stage as on a whole one: seed %i',
    async (seed) => {
      const d = dice(seed);
      const sides = [];
      for (const [backRepo, partial] of [
        [await storage(), true],
        [
          (
            (shared) => () =>
              shared
          )(memory()),
          false,
        ],
      ]) {
        const writer = await open({ backRepo: backRepo() });
        populate(dice(seed), writer);
        await writer.commit();
        sides.push({ writer, stage: await open({ backRepo: backRepo(), partial }) });
      }
      const [part, whole] = sides;
      const counts = { answered: 0, edited: 0 };
      let fresh = 0;

      /** Runs some steps on a partial stage or draft, and on its whole twin. */
      async function run(ours, theirs, steps, loads = []) {
        for (let step = 0; step < steps; step++) {
          const action = d.below(10);
          if (action < 2) {
            const [model, options] = someLoad(d);
            const query = await ours.load(models[model], options);
            const twin = await theirs.load(models[model], options);
            expect(idsOf(query.rows), JSON.stringify([model, options])).toEqual(idsOf(twin.rows));
            loads.push({ model, options, query, twin });
          } else if (action < 3) {
            const model = d.pick(Object.keys(models));
            const [id, include] = [someId(d, model), [someInclude(d, model)]];
            const [one, twin] = [
              await ours.load(models[model], id, { include }),
              await theirs.load(models[model], id),
            ];
            expect(one?.toJSON()).toEqual(twin?.toJSON());
          } else if (action < 4 && loads.length > 2) {
            ours.release(loads.splice(d.below(loads.length), 1)[0].query);
          } else {
            const [luck, id] = [d.below(1e9), `n${fresh++}`];
            const change = (stage) => edit(dice(luck), stage, { refs: theirs, newId: id });
            if (attempt(() => ours.batch(() => change(ours)))) {
              change(theirs);
              counts.edited++;
            }
          }
          for (let question = 0; question < 6; question++) {
            const [what, ask] = someQuestion(d, loads);
            const found = attempt(() => ask(ours));
            if (found) expect(found.answer, what).toEqual(ask(theirs));
            if (found) counts.answered++;
          }
        }
      }

      const othersCommit = async () => {
        const [luck, id] = [d.below(1e9), `n${fresh++}`];
        for (const { writer } of sides) {
          await writer.pull();
          edit(dice(luck), writer, { newId: id });
          await writer.commit();
        }
      };
      const loads = [];
      const pin = await part.stage.load(models.User, { limit: 1 });
      for (let round = 0; round < 8; round++) {
        await run(part.stage, whole.stage, 6, loads);
        const way = d.below(4);
        if (way === 0) {
          // A fork is refused while a removal is being carried through.
          if (!attempt(() => part.stage.fork().close()))
            await part.stage.load(models.User, 'nobody');
          const [ours, theirs] = [part.stage.fork(), whole.stage.fork()];
          await run(part.stage, whole.stage, 2, loads);
          await run(ours, theirs, 6);
          for (const fork of [ours, theirs]) await fork.commit({ onConflict: 'ours' });
          await run(ours, theirs, 2);
          for (const fork of [ours, theirs]) await fork.close();
        }
        if (way === 1) {
          await othersCommit();
          await run(part.stage, whole.stage, 3, loads);
        }
        // Keeping our side brings back an instance that another writer removed, but only if it is loaded.
        await part.stage.commit({ onConflict: 'ours' }).catch(async (error) => {
          expect([way, error.message]).toEqual([
            1,
            expect.stringMatching(/refers to|Another writer/),
          ]);
          for (const { stage } of sides) await stage.checkout();
        });
        await whole.stage.commit({ onConflict: 'ours' });
        if (way === 2) {
          await whole.stage.transaction((theirs) =>
            part.stage.transaction(async (ours) => run(ours, theirs, 6), { retries: 0 }),
          );
        }
        for (const { writer, stage } of sides) await Promise.all([writer.pull(), stage.pull()]);
        const contents = ({ writer }) => writer.records().map(({ id, values }) => [id, values]);
        expect(contents(part), `round ${round}`).toEqual(contents(whole));
        if (d.oneIn(2)) await tick();
        for (const { query, twin } of loads) expect(idsOf(query.rows)).toEqual(idsOf(twin.rows));
      }
      part.stage.release(pin);
      expect(Math.min(counts.answered, counts.edited)).toBeGreaterThan(0);
    },
  );
});
