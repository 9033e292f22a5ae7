import { undoStack } from '@stagekit/core';
import { bearer } from '@stagekit/server';
import { describe, expect, test } from 'vitest';
import { as, Note, note, start } from './support.js';

const LONG_AGO = new Date('2001-02-03T04:05:06Z');
const FAR_AHEAD = new Date('2201-02-03T04:05:06Z');
const stamped = (time) => ({ createdAt: time, updatedAt: time });
const anyone = { read: 'guest', write: 'guest' };

describe('timestamps', () => {
  test.each([LONG_AGO, FAR_AHEAD])("are the server's when a client says %s", async (time) => {
    const { stage, connect } = await start();
    const client = await connect();
    const before = Date.now();
    const added = client.add(note('a', stamped(time)));
    await client.commit();
    const { createdAt } = stage.get(Note, 'a').toJSON();
    Object.assign(added, { stars: 1, ...stamped(time) });
    await client.commit();
    for (const stamp of [added.createdAt, added.updatedAt]) {
      expect(+stamp).toBeGreaterThanOrEqual(before);
      expect(+stamp).toBeLessThanOrEqual(Date.now());
    }
    expect(stage.get(Note, 'a').toJSON()).toMatchObject({ createdAt, stars: 1 });
    expect([client.records(), client.isDirty()]).toEqual([stage.records(), false]);
  });

  test('are not rewritten by an edit of their own, or by replacing the instance', async () => {
    const { stage, connect } = await start({}, note('a'));
    const [client, records] = [await connect(), stage.records()];
    client.get(Note, 'a').createdAt = LONG_AGO;
    await client.commit();
    expect([stage.records(), client.records()]).toEqual([records, records]);
    client.remove(client.get(Note, 'a'));
    client.add(note('a', stamped(LONG_AGO)));
    await client.commit();
    expect(stage.get(Note, 'a').toJSON().createdAt).toBe(records[0].values.createdAt);
  });

  test('are kept as sent by a client that access.timestamps allows', async () => {
    const access = { models: { '*': anyone }, sync: 'guest', timestamps: 'guest' };
    const { stage, connect } = await start({ access });
    const client = await connect();
    client.add(note('a', stamped(LONG_AGO)));
    await client.commit();
    expect(+stage.get(Note, 'a').createdAt).toBe(+LONG_AGO);
  });
});

describe('an instance that comes back', () => {
  const rules = { ...anyone, readOnly: ['stars'], hidden: ['secret'] };
  const guarded = { access: { models: { '*': anyone, Note: rules }, sync: 'guest' } };
  const old = (id) => note(id, { stars: 5, secret: 's', owner: 'ann', ...stamped(LONG_AGO) });

  async function removedBy(client) {
    const history = undoStack(client);
    client.batch(() => {
      for (const one of [...client.all(Note)]) client.remove(one);
    });
    await client.commit();
    return history;
  }

  test.each(['undo', 'revert'])('by %s keeps its locked fields and its age', async (way) => {
    const { stage, connect } = await start(guarded, old('a'));
    const [client, records] = [await connect(), stage.records()];
    const history = await removedBy(client);
    await (way === 'undo' ? history.undo() : client.revert(2));
    await client.commit();
    expect([stage.records(), client.records()]).toEqual([records, records]);
  });

  test.each([0, 110])('with many others does so, after %i more commits', async (commits) => {
    const many = Array.from({ length: 105 }, (_, at) => old(`n${at}`));
    const { stage, connect } = await start(guarded, ...many);
    const [client, records] = [await connect(), stage.records()];
    for (let at = 0; at < commits; at++)
      await stage.transaction((draft) => draft.get(Note, 'n0').stars++);
    await client.pull();
    (await removedBy(client)).undo();
    await client.commit();
    expect(stage.records().slice(1)).toEqual(records.slice(1));
    expect(stage.get(Note, 'n0').stars).toBe(5 + commits);
  });

  test('keeps what a hook gave it when its add is reverted twice', async () => {
    let next = 0;
    const beforeCreate = ({ instance }) => {
      instance.stars ||= ++next;
    };
    const { stage, connect } = await start({ ...guarded, hooks: { Note: { beforeCreate } } });
    const client = await connect();
    client.add(note('a'));
    await client.commit();
    const records = stage.records();
    for (const _ of [1, 2]) {
      await client.revert(client.revision);
      await client.commit();
    }
    expect(stage.records()).toEqual(records);
  });

  test('may be edited on the way, but not in a locked field', async () => {
    const { stage, connect } = await start(guarded, old('a'));
    const client = await connect();
    (await removedBy(client)).undo();
    Object.assign(client.get(Note, 'a'), { title: 'Back', stars: 6 });
    await expect(client.commit()).rejects.toThrow('read-only');
    client.get(Note, 'a').stars = 5;
    await client.commit();
    expect(stage.get(Note, 'a')).toMatchObject({ title: 'Back', stars: 5, createdAt: LONG_AGO });
  });

  test('cannot have the values of an earlier removal', async () => {
    const { stage, connect } = await start(guarded, old('a'));
    const client = await connect();
    (await removedBy(client)).undo();
    await client.commit();
    await stage.transaction((draft) => draft.get(Note, 'a').stars--);
    await client.pull();
    await removedBy(client);
    await client.revert(2);
    await expect(client.commit()).rejects.toThrow('read-only');
  });

  test('does not pass its locked fields to another owner', async () => {
    const models = { Note: { ...rules, write: 'owner', owner: 'owner' } };
    const options = { auth: bearer((id) => ({ id })), access: { models, sync: 'auth' } };
    const { connect } = await start(options, old('a'));
    await removedBy(await connect({ headers: as('ann') }));
    const client = await connect({ headers: as('bob') });
    await client.revert(2);
    client.get(Note, 'a').owner = 'bob';
    await expect(client.commit()).rejects.toThrow('read-only');
  });
});
