import { BackRepoError, memory, model, Stage, t, workingCopy } from 'stagekit';
import { onTestFinished } from 'vitest';

export class List extends model('List', {
  name: t.string().unique(),
  votes: t.int().default(0).merge('sum'),
  notes: t.array(t.string()).default([]),
  items: t.inverse(() => Item, 'list'),
}) {}

export class Item extends model('Item', {
  text: t.string().default(''),
  list: t.ref(() => List, { onDelete: 'cascade' }),
}) {}

export const models = { List, Item };

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Storage that the tabs of one device share. Each `connect` is a tab's, and can be killed. */
export function device() {
  const disk = {
    version: 0,
    entries: new Map(),
    head: undefined,
    rows: new Map(),
    fault: undefined,
  };
  const listeners = new Set();
  let locked = Promise.resolve();
  const connect = (life) => {
    const act = async (work, writes = false) => {
      await turn();
      await life.alive();
      if (writes && disk.fault) throw new BackRepoError(disk.fault);
      return structuredClone(work());
    };
    const heard = { notify: () => {} };
    return {
      readEntries: (known) =>
        act(() =>
          known === disk.version ? undefined : { version: disk.version, entries: disk.entries },
        ),
      writeEntries: (version, changes) =>
        act(() => {
          if (version !== disk.version) return false;
          for (const [key, value] of structuredClone(changes))
            value === undefined ? disk.entries.delete(key) : disk.entries.set(key, value);
          disk.version++;
          for (const other of listeners) if (other !== heard) setImmediate(other.notify);
          return true;
        }, true),
      readHead: () => act(() => disk.head),
      readRows: () =>
        act(
          () =>
            disk.head && {
              head: disk.head,
              rows: new Map([...disk.rows].map(([name, rows]) => [name, [...rows.values()]])),
            },
        ),
      writeRows: ({ over, head, isFresh, put, remove }) =>
        act(() => {
          if (over !== disk.head?.stamp) return false;
          if (isFresh) disk.rows.clear();
          for (const [name, rows] of structuredClone(put))
            for (const row of rows)
              disk.rows.set(name, (disk.rows.get(name) ?? new Map()).set(row[0], row));
          for (const { model: name, id } of remove) disk.rows.get(name)?.delete(id);
          disk.head = structuredClone(head);
          return true;
        }, true),
      lock(work) {
        const result = locked.then(() => Promise.race([life.alive().then(work), life.death]));
        locked = result.catch(() => {});
        return result.then((value) => life.alive().then(() => value));
      },
      subscribe(notify) {
        listeners.add(Object.assign(heard, { notify }));
        return () => listeners.delete(heard);
      },
      close: async () => {},
    };
  };
  return { disk, connect };
}

/** A tab's life. Once it is killed, nothing that it waits for ever happens. */
export function lifetime() {
  const life = {
    isDead: false,
    alive: () => (life.isDead ? new Promise(() => {}) : Promise.resolve()),
  };
  life.death = new Promise((resolve) => {
    life.kill = () => resolve(Object.assign(life, { isDead: true }));
  });
  return life;
}

/** A storage behind a network, with a stage beside it that has committed one list. */
export async function world() {
  const storage = memory();
  const home = await Stage.open(models, { backRepo: storage });
  home.add(new Item({ id: 'milk', text: 'Milk', list: new List({ id: 'shop', name: 'Shop' }) }));
  await home.commit();
  const net = { isUp: true, user: 'ada', onCommit: async (send) => send(), calls: [] };
  const phone = device();

  const reach = (life) => {
    const call =
      (name, work) =>
      async (...args) => {
        await turn();
        await life.alive();
        if (!net.isUp) throw new BackRepoError('The network is down.');
        net.calls.push(name);
        const result = await work(...args);
        await life.alive();
        return result;
      };
    const history = Object.fromEntries(
      Object.entries(storage.history).map(([name, work]) => [name, call(name, work)]),
    );
    const backRepo = {
      takesGroups: true,
      history,
      connection: {
        subscribe: () => () => {},
        get value() {
          return net.isUp ? 'online' : 'offline';
        },
      },
      async open({ local, partial }) {
        if (!net.isUp && !local?.resumes) throw new BackRepoError('The network is down.');
        backRepo.user = net.isUp ? net.user : local.resumes.user;
        if (partial) await (await Stage.open(models, { backRepo: storage, partial })).close();
      },
      load: call('load', () => storage.load()),
      select: call('select', (request) => storage.select(request)),
      commit: call('commit', (request) => net.onCommit(() => storage.commit(request), life)),
      subscribe: (notify) => storage.subscribe(() => life.isDead || notify()),
      close: async () => {},
    };
    return backRepo;
  };

  const open = async ({ declared = models, ...options } = {}) => {
    const life = lifetime();
    const local = workingCopy(async () => phone.connect(life));
    const stage = await Stage.open(declared, { backRepo: reach(life), local, ...options });
    const errors = [];
    stage.on('error', (error) => errors.push(error));
    onTestFinished(() => life.isDead || stage.close());
    return Object.assign(stage, { kill: life.kill, errors });
  };
  const stored = async (M, id) => {
    await home.pull();
    return home.get(M, id);
  };
  const commit = (edit) => home.transaction((draft) => void edit(draft.get(List, 'shop'), draft));
  return { home, net, disk: phone.disk, open, stored, commit };
}
