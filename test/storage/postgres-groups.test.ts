import pg from 'pg';
import { IntegrityError, model, t } from 'stagekit';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '../../packages/sqlite-backrepo/test/scratch.js';
import { ownsServer, scratchPostgres } from '../support/scratch-postgres.js';
import { cuttingProxy } from './cutting-proxy.js';
import { hasPgBouncer, pgBouncer } from './pgbouncer.js';

const Seat = model('Seat', { sold: t.int(), code: t.string().unique() });
const IDS = ['a', 'b', 'c', 'd', 'e'];
const sell = (stage, id) => stage.transaction((draft) => void draft.get(Seat, id).sold++);
const sellAll = (stage) => Promise.allSettled(IDS.map((id) => sell(stage, id)));

describe.runIf(ownsServer)('PostgreSQL', () => {
  const place = scratchPostgres();

  async function seats(route = async (url) => url) {
    const at = place();
    const proxy = await cuttingProxy(at.url);
    const stage = await open({ Seat }, at.connect({}, await route(proxy.url)));
    for (const id of IDS) stage.add(new Seat({ id, sold: 0, code: id }));
    await stage.commit();
    const other = await open({ Seat }, at.connect());
    const sold = async () => (await at.sql('select sold::int from "Seat" order by id')).flat();
    const tripsOf = async (work) => {
      const before = proxy.trips;
      await work();
      return proxy.trips - before;
    };
    return { ...at, proxy, stage, other, sold, tripsOf };
  }

  /** Sells a seat through `stage`, after `meanwhile` has come between its read and its commit. */
  const sellAfter = (stage, id, meanwhile) =>
    stage.transaction(async (draft) => {
      draft.get(Seat, id).sold++;
      await meanwhile();
    });

  describe('round trips', () => {
    test('a commit makes two, and transactions one more, however many share it', async () => {
      const { stage, tripsOf, sold } = await seats();
      stage.get(Seat, 'a').sold++;
      expect(await tripsOf(() => stage.commit())).toBe(2);
      expect(await tripsOf(() => sell(stage, 'a'))).toBe(3);
      expect(await tripsOf(() => sellAll(stage))).toBe(3);
      expect(await sold()).toEqual([3, 1, 1, 1, 1]);
    });

    test('passing the commits of others adds none, and brings their values', async () => {
      const { stage, other, tripsOf } = await seats();
      const meanwhile = () => sell(other, 'b').then(() => sell(other, 'c'));
      expect(await tripsOf(() => sellAfter(stage, 'a', meanwhile))).toBe(3);
      expect(stage.all(Seat).map(({ sold }) => sold)).toEqual([1, 1, 1, 0, 0]);
    });

    test('a pull makes two while others keep writing, and one when they have stopped', async () => {
      const { stage, other, tripsOf } = await seats();
      const trips = [];
      for (let round = 0; round < 6; round++) {
        if (round < 4) await sell(other, 'a');
        trips.push(await tripsOf(() => stage.pull()));
      }
      expect(trips).toEqual([3, 3, 3, 2, 2, 1]);
    });
  });

  test('a unique value that another took meanwhile is seen before anything is written', async () => {
    const { stage, other, sql } = await seats();
    let runs = 0;
    await stage.transaction(async (draft) => {
      draft.get(Seat, 'a').code = runs++ === 0 ? 'wanted' : 'second best';
      if (runs > 1) return;
      other.get(Seat, 'b').code = 'wanted';
      await other.commit();
    });
    const codes = await sql('select code from "Seat" order by id limit 2');
    expect(codes.flat()).toEqual(['second best', 'wanted']);
  });

  test('a stage that is far behind gets all the news', async () => {
    const { stage, other } = await seats();
    const add = (n) => other.transaction((own) => own.add(new Seat({ sold: n, code: `${n}` })));
    await Promise.all(Array.from({ length: 300 }, (_, n) => add(n)));
    await stage.pull();
    expect([stage.revision, stage.records()]).toEqual([301, other.records()]);
  });

  test('a table with a rule is written as any other', async () => {
    const { stage, sql, sold } = await seats();
    await sql(`create table sales (seat text);
      create rule noted as on update to "Seat" do also insert into sales values (new.id)`);
    await sellAll(stage);
    expect(await sold()).toEqual([1, 1, 1, 1, 1]);
    expect((await sql('select seat from sales order by seat')).flat()).toEqual(IDS);
  });

  const ROUTES = {
    directly: undefined,
    'behind PgBouncer': pgBouncer,
    'on a pool that is passed in': async (connectionString) => {
      const pool = new pg.Pool({ connectionString, max: 1 }).on('error', () => {});
      onTestFinished(() => pool.end());
      return pool;
    },
  };
  const REFUSALS = [
    ['raises', 'trigger veto before update on "Seat"', "raise 'not for sale'", 'not for sale'],
    ['skips its row', 'trigger veto before update on "Seat"', 'return null', 'changed only 0 of 1'],
    [
      'raises at COMMIT',
      'constraint trigger veto after update on "Seat" initially deferred',
      "raise 'not for sale' using errcode = '23514'",
      IntegrityError,
    ],
  ];

  for (const [name, route] of Object.entries(ROUTES)) {
    describe.runIf(route !== pgBouncer || hasPgBouncer)(`a group, ${name},`, () => {
      test.for(REFUSALS)('loses only the member for which a trigger %s', async (refusal) => {
        const [, trigger, body, reason] = refusal;
        const { stage, sql, sold } = await seats(route);
        await sql(`create function veto() returns trigger language plpgsql as $$begin ${body}; end$$;
          create ${trigger} for each row when (new.id = 'c') execute function veto()`);
        const outcomes = await sellAll(stage);
        await expect(Promise.reject(outcomes[2].reason)).rejects.toThrow(reason);
        expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(4);
        expect([await sold(), stage.revision]).toEqual([[1, 1, 0, 1, 1], 5]);
      });

      test('is stored once when its link is cut before or after COMMIT', async () => {
        const { stage, other, proxy, sold } = await seats(route);
        for (const fault of [({ cut }) => cut(), ({ forward }) => forward()]) {
          proxy.atCommit = fault;
          let passed: Promise<unknown> | undefined;
          const meanwhile = () => (passed ??= sell(other, 'e'));
          await Promise.all(IDS.slice(0, 4).map((id) => sellAfter(stage, id, meanwhile)));
          expect(proxy.atCommit).toBeUndefined();
        }
        expect([await sold(), stage.revision]).toEqual([[2, 2, 2, 2, 2], 11]);
        expect(stage.all(Seat).map((seat) => seat.sold)).toEqual([2, 2, 2, 2, 2]);
      });
    });
  }
});
