import { branches, Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { createServer } from 'stagekit/server';
import { expect, onTestFinished, test } from 'vitest';
import { shop } from './shop.js';

const models = shop();
const { Product } = models;

/** Admins may do all, `editor` reads everything and writes nothing, and others read by rights. */
async function site(options = {}) {
  const stage = await Stage.open(models);
  stage.add(new Product({ id: 'p1', name: 'P1', price: 1, note: 'Long. '.repeat(5000) }));
  await stage.commit();
  const read = { where: ({ user }) => user.id !== 'outsider' };
  const server = createServer(stage, {
    auth: ({ headers }) => ({ id: headers.get('user'), admin: headers.get('user') === 'admin' }),
    access: {
      sync: 'readable',
      branches: ({ user }) => user.id !== 'reader',
      models: { '*': { read, write: 'admin' } },
    },
    ...options,
  });
  onTestFinished(() => server.close());
  const net = { bodies: [], losesReply: false };
  const connect = (user) => {
    const fetch = async (url, init) => {
      const response = await server(new Request(url, init));
      net.bodies.push(init.body ?? '', await response.clone().text());
      if (!net.losesReply || !/"commit"|"merges"/.test(init.body)) return response;
      net.losesReply = false;
      throw new Error('The reply was lost.');
    };
    return http('http://localhost/api', { headers: { user }, fetch });
  };
  const open = (user) => Stage.open(models, { backRepo: connect(user) });
  return { stage, net, connect, open };
}

async function propose(stage, values) {
  const plan = await branches(stage).open('plan');
  Object.assign(plan.get(Product, 'p1'), values);
  await plan.commit({ author: 'someone else' });
  return plan;
}

test("one who may not write can propose, and a merge is judged as the merger's own write", async () => {
  const seen = [];
  const beforeUpdate = ({ user, newValues }) => seen.push([user.id, newValues.price]);
  const { stage, open } = await site({ hooks: { Product: { beforeUpdate } } });
  const editor = await open('editor');
  const plan = await propose(editor, { price: 2 });
  expect((await plan.log())[0].author).toBe('editor');
  await expect(branches(editor).merge('plan')).rejects.toMatchObject({ code: 'ACCESS' });
  expect([stage.revision, seen]).toEqual([1, []]);
  const all = branches(await open('admin'));
  expect(await all.merge('plan')).toMatchObject({ revision: 2, author: 'admin' });
  expect([stage.get(Product, 'p1').price, seen, await all.list()]).toEqual([2, [['admin', 2]], []]);
});

test('branches need their rule, and the right to read everything', async () => {
  const { open, connect, stage } = await site();
  await propose(stage, { price: 2 });
  await expect(branches(await open('reader')).list()).rejects.toThrow('may not use the branches');
  const outsider = await open('outsider');
  expect(() => branches(outsider)).toThrow('needs all the data');
  await expect(connect('outsider').branches.read('plan')).rejects.toThrow('read everything');
  const unruled = await site({ access: { sync: 'auth' } });
  await expect(branches(await unruled.open('admin')).list()).rejects.toMatchObject({ status: 403 });
});

test('a read-only server shows branches, and changes none', async () => {
  const { open, stage } = await site({ readOnly: true });
  await propose(stage, { price: 2 });
  const all = branches(await open('admin'));
  expect((await all.preview('plan')).changes.updated).toHaveLength(1);
  for (const call of [() => all.open('new'), () => all.merge('plan'), () => all.delete('plan')])
    await expect(call()).rejects.toThrow('read-only');
  expect((await all.open('plan')).get(Product, 'p1').price).toBe(2);
});

test('a commit or a merge whose reply is lost is stored once', async () => {
  const { open, net, stage } = await site();
  const admin = await open('admin');
  net.losesReply = true;
  expect((await propose(admin, { stock: 3 })).revision).toBe(2);
  net.losesReply = true;
  expect(await branches(admin).merge('plan')).toMatchObject({ revision: 2 });
  expect([net.losesReply, stage.revision, stage.get(Product, 'p1').stock]).toEqual([false, 2, 3]);
});

test('a small edit of a large value is small on the wire', async () => {
  const { open, net } = await site();
  const [plan, other] = await Promise.all(
    ['admin', 'editor'].map(async (user) => branches(await open(user)).open('plan')),
  );
  net.bodies.length = 0;
  plan.get(Product, 'p1').note += 'More.';
  await plan.commit();
  await other.pull();
  expect(other.get(Product, 'p1').note.endsWith('More.')).toBe(true);
  expect(net.bodies.join('').length).toBeLessThan(1500);
});

test('a branch takes nothing that a stage could not have made', async () => {
  const { connect, stage } = await site();
  await branches(stage).open('plan');
  const storage = connect('editor').branches;
  const { branch } = await storage.read('plan');
  const update = (id, fields) => ({ updated: [{ model: 'Product', id, fields }] });
  const add = (model, values, order = 9) => ({ added: [{ model, id: 'x', order, values }] });
  for (const [changes, code] of [
    [update('p1', { price: { oldValue: 1, newValue: 'free' } }), 'VALIDATION'],
    [update('p1', { unknown: { oldValue: 1, newValue: 2 } }), 'VALIDATION'],
    [update('p1', { price: {} }), 'VALIDATION'],
    [update('p9', { price: { oldValue: 1, newValue: 2 } }), 'FORMAT'],
    [add('Product', { name: 'X', price: 1 }), 'FORMAT'],
    [add('Shelf', { name: 'X' }, 'last'), 'FORMAT'],
    [add('Nothing', {}), 'SCHEMA'],
  ]) {
    const write = {
      id: 'c',
      mark: 'm',
      changes: { added: [], updated: [], removed: [], ...changes },
    };
    await expect(storage.commit(branch, write)).rejects.toMatchObject({ code });
  }
  expect(await storage.read('plan')).toEqual({ branch, rows: [] });
});
