import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { BANNED, models, POOL } from './models.js';

// A writer notes events, which are plain JSON, and each before anything that depends on it:
//   call  { name, at, serializable }        before the transaction or commit is asked for
//   run   { name, revision, reads, writes } as a run of its handler ends
//   end   { name, at, code, revision }      when it has settled, with no code if it resolved
//   view  { name, revision, records }       what the stage holds as committed

/** Microseconds on a clock that all the processes of a machine share. */
const now = () => Number(process.hrtime.bigint() / 1000n);

/** A function that gives a number below its argument. */
export function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4099 });
  let at = 0;
  return (sides) => rolls[at++ % rolls.length] % sides;
}

const VALUES = {
  Counter: ({ value, other, trail }) => ({ value, other, trail: [...trail] }),
  Room: ({ fewest, most }) => ({ fewest, most }),
  Guest: ({ room }) => ({ room: room.id }),
  Badge: ({ code, room }) => ({ code, room: room?.id ?? null }),
};

/** Works on a stage, and keeps account of it. A handler does all its reading before it writes. */
class Notebook {
  reads = [];
  writes = [];

  constructor(readonly stage) {}

  get(model, id) {
    const found = this.stage.get(models[model], id);
    this.reads.push({ model, id, values: found ? VALUES[model](found) : null });
    return found;
  }

  list(model, room) {
    const found = room ? [...room.guests] : this.stage.all(models[model]);
    this.reads.push({ model, room: room?.id, ids: found.map(({ id }) => id) });
    return found;
  }

  set(model, instance, field, value) {
    if (instance[field] === value) return;
    instance[field] = value;
    this.writes.push({ kind: 'set', model, id: instance.id, field, value: value?.id ?? value });
  }

  append(id, value) {
    this.stage.get(models.Counter, id).trail.push(value);
    this.writes.push({ kind: 'append', model: 'Counter', id, value });
  }

  add(model, id, values) {
    const added = this.stage.add(new models[model]({ id, ...values }));
    this.writes.push({ kind: 'add', model, id, values: VALUES[model](added) });
  }

  remove(model, instance) {
    this.stage.remove(instance);
    this.writes.push({ kind: 'remove', model, id: instance.id });
  }
}

const HANDLERS = {
  increment(book, { counter, number }) {
    const [found, field] = [book.get('Counter', counter), number % 2 ? 'value' : 'other'];
    book.set('Counter', found, field, found[field] + 1);
  },
  transfer(book, { counter, second }) {
    const [from, to] = [book.get('Counter', counter), book.get('Counter', second)];
    book.set('Counter', to, 'value', to.value + 1);
    book.set('Counter', from, 'other', from.other - 1);
  },
  append: (book, { counter, name }) => book.append(counter, name),
  look(book) {
    for (const model of ['Room', 'Guest', 'Badge']) book.list(model);
  },
  decline(book, plan) {
    HANDLERS.increment(book, plan);
    throw Object.assign(new Error('Declined'), { code: 'DECLINED' });
  },
  resize(book, { room, number }) {
    const found = book.get('Room', room);
    if (found) book.set('Room', found, number % 2 ? 'fewest' : 'most', number % 5);
  },
  rebuild(book, { room }) {
    const found = book.get('Room', room);
    if (found) book.remove('Room', found);
    else book.add('Room', room, { fewest: 1, most: 2 });
  },
  visit(book, { room, name }) {
    const found = book.get('Room', room);
    if (!found) return book.add('Room', room, { fewest: 1, most: 2 });
    const guests = book.list('Guest', found);
    if (guests.length < found.most) book.add('Guest', name, { room: found });
    else if (guests[0]) book.remove('Guest', guests[0]);
  },
  badge(book, { badge, room, code, number }) {
    const [found, place = null] = [book.get('Badge', badge), book.get('Room', room)];
    if (!found) book.add('Badge', badge, { code, room: place });
    else if (number % 3 === 0) book.remove('Badge', found);
    else if (number % 3 === 1) book.set('Badge', found, 'code', code);
    else if (place) book.set('Badge', found, 'room', place);
  },
  ban: (book, { name }) => book.add('Badge', name, { code: BANNED }),
};

const KINDS = `increment increment increment transfer append append look decline resize resize
  rebuild visit visit visit badge badge badge badge`.split(/\s+/);

const PAUSES = [() => {}, () => {}, nextTurn, () => sleep(2)];

function planOf(roll, name, kinds) {
  return {
    name,
    kind: kinds[roll(kinds.length)],
    serializable: roll(10) === 0,
    pause: roll(PAUSES.length),
    counter: `c${roll(POOL.counters)}`,
    second: `c${roll(POOL.counters)}`,
    room: `r${roll(POOL.rooms)}`,
    badge: `b${roll(POOL.badges)}`,
    code: `code ${roll(POOL.codes)}`,
    number: roll(30),
  };
}

const codeOf = (call) =>
  call.then(
    () => undefined,
    (error) => error.code ?? String(error),
  );

async function transact(stage, plan, note) {
  const { name, serializable } = plan;
  const end = { type: 'end', name };
  const handler = async (draft) => {
    const book = new Notebook(draft);
    const run = { type: 'run', name, revision: draft.revision, reads: book.reads };
    draft.afterCommit((commit) => {
      end.revision = commit.revision;
    });
    try {
      book.get('Counter', plan.second);
      await PAUSES[plan.pause]();
      HANDLERS[plan.kind](book, plan);
    } finally {
      note({ ...run, writes: book.writes });
    }
  };
  note({ type: 'call', name, at: now(), serializable });
  const code = await codeOf(stage.transaction(handler, { message: name, serializable }));
  note({ ...end, at: now(), code });
}

/** Commits edits of the stage itself, as a program does: again and again until it is told yes. */
async function commitOwn(stage, { name, counter }, note) {
  const book = new Notebook(stage);
  note({ type: 'call', name, at: now() });
  book.append(counter, name);
  book.add('Counter', name, {});
  note({ type: 'run', name, reads: [], writes: book.writes });
  let code = 'BACK_REPO';
  while (code === 'BACK_REPO') code = await codeOf(stage.commit({ message: name }));
  note({ type: 'end', name, at: now(), code });
}

/** Runs `rounds` transactions in each of many lanes at once, and the stage's own commits beside. */
export async function work(stage, { name, seed, lanes = 12, rounds, hasTrigger }, note) {
  const kinds = hasTrigger ? [...KINDS, 'ban'] : KINDS;
  const view = () => {
    const records = stage.records({ committed: true });
    note({ type: 'view', name, revision: stage.revision, records });
  };
  const lane = async (_, at) => {
    const roll = dice(seed * 100 + at);
    for (let round = 0; round < rounds; round++) {
      const plan = planOf(roll, `${name}.${at}.${round}`, kinds);
      await (at === 0 ? commitOwn : transact)(stage, plan, note);
      if (at < 2) view();
      if (at === 0) await sleep(roll(8));
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  view();
}
