import { isDeepStrictEqual as isEqual } from 'node:util';
import { BANNED } from './models.js';

// The log gives the order of the commits, and the writers' events say what each one wrote. Replaying
// those here gives every revision without the stage's own merging. All that was read, held or stored
// has to agree with that. A state maps `model id` to a row, in insertion order.

const REFUSALS = ['CONFLICT', 'INTEGRITY', 'VALIDATION', 'DECLINED'];
/** Reading a past revision costs as much as the history after it, so only so many are read. */
const STORED_SAMPLES = 12;

const keyOf = ({ model, id }) => `${model} ${id}`;
const rowsOf = (state, model) => [...state.values()].filter((row) => row.model === model);
const plain = (rows) => Array.from(rows, ({ model, id, values }) => ({ model, id, values }));

/** What `check` needs to know of the storage, from a stage that has just opened it. */
export async function storedHistory(stage) {
  const { revision } = stage;
  const stored = new Map([[revision, stage.records()]]);
  for (let at = 1; at < revision; at += Math.ceil(revision / STORED_SAMPLES)) {
    const past = await stage.at(at);
    stored.set(at, past.records());
    await past.close();
  }
  return { log: (await stage.log({ before: revision + 1, limit: revision })).reverse(), stored };
}

/** Every way in which a history breaks the documented isolation, as `{ kind, detail }`. */
export function check(events, { log, stored }) {
  const anomalies = [];
  const report = (kind, detail) => anomalies.push({ kind, detail });
  const calls = callsOf(events);
  const states = replay(calls, log, stored.get(1), report);
  for (const call of calls.values()) {
    checkOutcome(call, report);
    checkReads(call, states, report);
  }
  checkFreshness([...calls.values()], report);
  const views = events.filter(({ type }) => type === 'view');
  for (const [revision, records] of stored) views.push({ name: 'storage', revision, records });
  for (const view of views) checkView(view, states, report);
  return anomalies;
}

function callsOf(events) {
  const calls = new Map();
  for (const event of events) {
    if (event.type === 'call') calls.set(event.name, { ...event, runs: [], landings: [] });
    if (event.type === 'run') calls.get(event.name).runs.push(event);
    if (event.type === 'end') calls.get(event.name).end = event;
  }
  return calls;
}

/** The state at each revision. It notes in each call the revisions at which it landed. */
function replay(calls, log, first, report) {
  const states = [new Map(), new Map(first.map((row) => [keyOf(row), { ...row, since: 1 }]))];
  for (const { revision, message } of log.slice(1)) {
    if (revision !== states.length) report('gap in the log', `before revision ${revision}`);
    const call = calls.get(message);
    const run = call?.runs.at(-1);
    const state = new Map(states.at(-1));
    const blame = (kind, what) => report(kind, `${message} at revision ${revision}: ${what}`);
    if (!run) blame('unknown commit', 'no writer made it');
    call?.landings.push(revision);
    if (call?.serializable && run.revision !== revision - 1)
      blame('not serializable', `it read revision ${run.revision}`);
    const snapshot = states[run?.revision];
    for (const write of run?.writes ?? []) {
      if (isOvertaken(write, snapshot, states.at(-1))) blame('lost update', JSON.stringify(write));
      apply(state, write, revision);
    }
    checkRules(state, blame);
    states.push(state);
  }
  return states;
}

function isOvertaken(write, snapshot, latest) {
  const row = latest.get(keyOf(write));
  if (write.kind === 'add') return row !== undefined;
  if (!snapshot || write.kind === 'append') return false;
  const read = snapshot.get(keyOf(write));
  if (!row || row.since !== read?.since) return true;
  if (write.kind === 'remove') return !isEqual(row.values, read.values);
  return row.values[write.field] !== read.values[write.field];
}

function apply(state, write, revision) {
  const { kind, model, id, field, value, values } = write;
  const row = state.get(keyOf(write));
  const update = (target, changed) =>
    state.set(keyOf(target), { ...target, values: { ...target.values, ...changed } });
  if (kind === 'add') state.set(keyOf(write), { model, id, values, since: revision });
  else if (kind === 'set' && row) update(row, { [field]: value });
  else if (kind === 'append') update(row, { trail: [...row.values.trail, value] });
  else if (kind === 'remove') {
    state.delete(keyOf(write));
    for (const other of model === 'Room' ? state.values() : []) {
      if (other.values.room !== id) continue;
      if (other.model === 'Guest') state.delete(keyOf(other));
      else update(other, { room: null });
    }
  }
}

function checkRules(state, blame) {
  const [guests, badges] = [rowsOf(state, 'Guest'), rowsOf(state, 'Badge')];
  for (const { id, values } of [...guests, ...badges])
    if (values.room && !state.has(`Room ${values.room}`)) blame('dangling ref', id);
  const codes = badges.map(({ values }) => values.code);
  if (new Set(codes).size < codes.length) blame('duplicate unique value', codes.join());
  if (codes.includes(BANNED)) blame('refused but stored', 'a trigger forbids it');
  for (const { id, values } of rowsOf(state, 'Room')) {
    const present = guests.filter((guest) => guest.values.room === id).length;
    if (Math.max(values.fewest, present) > values.most) blame('broken check', id);
  }
}

/** A call that was killed, or that the back repo failed, may have been stored or not. */
function checkOutcome({ name, runs, landings, end }, report) {
  const detail = `${name} landed at [${landings}], and ended as ${JSON.stringify(end)}`;
  if (landings.length > 1) report('stored twice', detail);
  if (!end || end.code === 'BACK_REPO') return;
  if (end.code === undefined) {
    const isStored = landings.includes(end.revision ?? landings[0]);
    if (runs.at(-1).writes.length > 0 && !isStored) report('acknowledged but not stored', detail);
  } else if (!REFUSALS.includes(end.code)) report('unexpected error', detail);
  else if (landings.length > 0) report('refused but stored', detail);
}

function checkReads({ name, runs }, states, report) {
  for (const { revision, reads } of runs) {
    const state = states[revision] ?? new Map();
    for (const read of reads) {
      const expected = read.ids
        ? rowsOf(state, read.model)
            .filter(({ values }) => !read.room || values.room === read.room)
            .map(({ id }) => id)
        : (state.get(keyOf(read))?.values ?? null);
      if (isEqual(read.ids ?? read.values, expected)) continue;
      const [found, wanted] = [read, expected].map((value) => JSON.stringify(value));
      report('read outside the snapshot', `${name} at ${revision}: ${found}, not ${wanted}`);
    }
  }
}

function checkFreshness(calls, report) {
  const resolved = calls.filter(({ end, landings }) => end && !end.code && landings.length > 0);
  resolved.sort((a, b) => b.end.at - a.end.at);
  let floor = 1;
  for (const { name, at, runs } of calls.toSorted((a, b) => a.at - b.at)) {
    while (resolved.at(-1)?.end.at < at) floor = Math.max(floor, resolved.pop().landings[0]);
    for (const { revision } of runs)
      if (revision < floor) report('stale snapshot', `${name} read ${revision}, after ${floor}`);
  }
}

function checkView({ name, revision, records }, states, report) {
  const expected = states[revision] ?? new Map();
  const where = `${name} at revision ${revision}`;
  const wrong = records.find((row) => !isEqual(row.values, expected.get(keyOf(row))?.values));
  if (wrong || records.length !== expected.size)
    report('wrong state', `${where}: ${JSON.stringify(wrong ?? 'an instance is missing')}`);
  else if (!isEqual(plain(records), plain(expected.values()))) report('wrong order', where);
  else if (new Set(records.map(({ order }) => order)).size < records.length)
    report('wrong order', `${where}: two instances have one place`);
}
