import { sql } from 'kysely';
import { IntegrityError, model, t } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test } from 'vitest';
import { open, scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { ownsServer, scratchPostgres } from '../support/scratch-postgres.js';
import { cuttingProxy } from './cutting-proxy.js';
import { hasPgBouncer, pgBouncer } from './pgbouncer.js';

const Account = model('Account', { balance: t.int() });
const withdraw = (stage) =>
  stage.transaction((draft) => {
    draft.get(Account, 'a').balance -= 10;
  });
const landUnanswered = ({ forward }) => forward();

const relay = (lastWords) => async (proxy) => Object.assign(proxy, { lastWords }).url;
const POOLERS = {
  PgBouncer: (proxy) => pgBouncer(proxy.url),
  'a relay that sends 08P01': relay({ S: 'FATAL', C: '08P01', M: 'server conn crashed?' }),
};

describe.runIf(ownsServer)('PostgreSQL', () => {
  const place = scratchPostgres();

  async function accountBehind(pooler, options) {
    const at = place();
    const proxy = await cuttingProxy(at.url);
    const url = await pooler(proxy);
    const backRepo = at.connect(options, url);
    const stage = await open({ Account }, backRepo);
    stage.add(new Account({ id: 'a', balance: 100 }));
    await stage.commit();
    const balance = async () => Number((await at.sql('select balance from "Account"'))[0][0]);
    return { ...at, url, proxy, backRepo, stage, balance };
  }

  for (const [name, pooler] of Object.entries(POOLERS)) {
    describe.runIf(name !== 'PgBouncer' || hasPgBouncer)(`behind ${name}`, () => {
      test('a link cut before or after COMMIT, or earlier, takes the money once', async () => {
        const { proxy, stage, balance } = await accountBehind(pooler);
        proxy.atCommit = landUnanswered;
        await withdraw(stage);
        expect([proxy.atCommit, await balance()]).toEqual([undefined, 90]);
        proxy.atCommit = ({ cut }) => cut();
        await withdraw(stage);
        expect([proxy.atCommit, await balance()]).toEqual([undefined, 80]);
        Object.assign(proxy, { commit: /pg_advisory_xact_lock/, atCommit: landUnanswered });
        await withdraw(stage);
        expect([proxy.atCommit, await balance(), stage.revision]).toEqual([undefined, 70, 4]);
      });

      test('a commit that cannot be looked for is called unknown', async () => {
        const { proxy, stage, balance } = await accountBehind(pooler, { timeout: 1000 });
        proxy.atCommit = ({ forward }) => {
          proxy.isDown = true;
          return forward();
        };
        await expect(withdraw(stage)).rejects.toThrow('not yet known whether');
        expect(await balance()).toBe(90);
      });

      test('a prune and a migration whose replies are lost succeed', async () => {
        const { proxy, stage, connect, url } = await accountBehind(pooler);
        await withdraw(stage);
        proxy.atCommit = landUnanswered;
        await stage.prune({ before: 2 });
        expect([proxy.atCommit, (await stage.log()).length]).toEqual([undefined, 1]);
        const Wider = model('Account', { balance: t.int(), owner: t.string().default('me') });
        proxy.atCommit = landUnanswered;
        const wider = await open({ Wider }, connect({}, url));
        expect([proxy.atCommit, wider.get(Wider, 'a').owner]).toEqual([undefined, 'me']);
      });

      test('a copy succeeds though the reply to its target or its source is lost', async () => {
        const { proxy, backRepo, url } = await accountBehind(pooler);
        const file = scratchFile();
        Object.assign(proxy, { commit: /commit\0/, atCommit: landUnanswered });
        expect(await backRepo.copyTo(sqlite(file))).toMatchObject({ instances: 1 });
        expect(proxy.atCommit).toBeUndefined();
        Object.assign(proxy, { commit: /notify _stagekit,/, atCommit: landUnanswered });
        expect(await sqlite(file).copyTo(place().connect({}, url))).toMatchObject({ instances: 1 });
        expect(proxy.atCommit).toBeUndefined();
      });

      test('a commit on db whose reply is lost is called unknown, and not run again', async () => {
        const { proxy, backRepo, balance } = await accountBehind(pooler);
        const take = (db) => sql`update "Account" set balance = balance - 10`.execute(db);
        for (const run of [take, (db) => db.transaction().execute(take)]) {
          Object.assign(proxy, { commit: /commit\0/, atCommit: landUnanswered });
          await expect(run(backRepo.db)).rejects.toThrow('not known whether');
        }
        expect(await balance()).toBe(80);
      });

      test.for(['23514', 'P0001'])('a refusal at COMMIT (%s) is given at once', async (code) => {
        let commits = 0;
        const onStatement = (text) => {
          if (text.endsWith('; commit')) commits++;
        };
        const { backRepo, stage, balance, sql: run } = await accountBehind(pooler, { onStatement });
        await run(`create function veto() returns trigger language plpgsql
            as $$begin raise 'too poor' using errcode = '${code}'; end$$;
          create constraint trigger veto after update on "Account" initially deferred
            for each row execute function veto()`);
        commits = 0;
        const refusal = await withdraw(stage).catch((error) => error);
        expect(refusal.message).toContain('too poor');
        expect([refusal instanceof IntegrityError, commits]).toEqual([code === '23514', 1]);
        const emptying = sql`update "Account" set balance = 0`.execute(backRepo.db);
        await expect(emptying).rejects.toThrow('too poor');
        expect(await balance()).toBe(100);
      });
    });
  }

  test.for([
    { S: 'ERROR', C: '08P01', M: 'query_timeout' },
    { S: 'ERROR', C: '57014', M: 'the proxy gave up' },
    { S: 'FATAL', C: '53200', M: 'out of memory', R: 'AllocSetAlloc' },
    { S: 'ERROR', C: '40003', M: 'statement completion unknown' },
  ])('a commit that is answered with $C and a closed link is looked for', async (lastWords) => {
    const { proxy, stage, balance } = await accountBehind(relay(lastWords));
    proxy.atCommit = landUnanswered;
    await withdraw(stage);
    expect([proxy.atCommit, await balance(), stage.revision]).toEqual([undefined, 90, 2]);
  });
});
