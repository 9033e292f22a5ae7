import { createHash } from 'node:crypto';
import { FormatError, type Row, type Stage } from '@stagekit/core';
import type { Answer, Criteria, Question, Standpoint, Topic } from '../../shared/questions.js';
import { cellWriter } from './cells.js';
import { planDeletion } from './deletion.js';
import { planEdit } from './editing.js';
import { isPlain, matching } from './matching.js';
import { Snapshot } from './snapshot.js';
import { summaryOf } from './summaries.js';

/** Gives the ids of the rows that criteria leave. */
type Search = (criteria: Criteria) => readonly string[];
type Answers = {
  [T in Topic]: (snapshot: Snapshot, question: Question<T>, search: Search) => Answer<T>;
};

const MOST_REMEMBERED = 4;
/** The latest searches of each stage, so that scrolling through one does not repeat it. */
const remembered = new WeakMap<Stage, Map<string, readonly string[]>>();

function take(rows: Iterable<Row>, limit: number, accepts: (row: Row) => boolean): Row[] {
  const taken: Row[] = [];
  for (const row of rows) {
    if (taken.length >= limit) break;
    if (accepts(row)) taken.push(row);
  }
  return taken;
}

const ANSWERS: Answers = {
  counts: ({ tables }) => Object.fromEntries(tables.map(({ name, count }) => [name, count])),
  rows(snapshot, { offset = 0, limit = Infinity, ...criteria }, search) {
    if (!isPlain(criteria)) {
      const ids = search(criteria);
      return { count: ids.length, ids: ids.slice(offset, offset + limit) };
    }
    const table = snapshot.table(criteria.model);
    let passed = 0;
    const rows = take(table.rows(), limit, () => passed++ >= offset);
    return { count: table.count, ids: rows.map(([id]) => id) };
  },
  cells(snapshot, { fields, ...range }, search) {
    const table = snapshot.table(range.model);
    const writers = fields.map((name) =>
      name === 'id' ? (row: Row) => row[0] : cellWriter(snapshot, table.column(name)),
    );
    const { ids } = ANSWERS.rows(snapshot, range, search);
    return ids.map((id) => writers.map((write) => write(table.get(id) as Row)));
  },
  edit: planEdit,
  named(snapshot, { model, text, limit }) {
    const table = snapshot.table(model);
    const exact = table.get(text);
    const wanted = text.toLowerCase();
    const has = (row: Row): boolean =>
      row[0] !== text && table.labelOf(row).toLowerCase().includes(wanted);
    const rows = take(table.rows(), limit, has);
    return (exact ? [exact, ...rows] : rows).map((row) => table.named(row));
  },
  referrers: (snapshot, { model, id, limit }) =>
    snapshot.inbound(model).flatMap(({ from, column }) => {
      const rows = from.referrers(column, id);
      const first = rows.slice(0, limit).map((row) => from.named(row));
      const group = { model: from.name, field: column.name, count: rows.length, first };
      return rows.length > 0 ? group : [];
    }),
  summaries(snapshot, criteria) {
    const rows = matching(snapshot, criteria);
    return snapshot.table(criteria.model).columns.flatMap((each) => summaryOf(each, rows) ?? []);
  },
  deletion: planDeletion,
};

function searchOn(stage: Stage, snapshot: Snapshot, standpoint: Standpoint): Search {
  const known = remembered.get(stage) ?? new Map<string, readonly string[]>();
  remembered.set(stage, known);
  return (criteria) => {
    const asked = JSON.stringify([stage.revision, standpoint, criteria]);
    const key = createHash('sha256').update(asked).digest('base64');
    const ids = known.get(key) ?? matching(snapshot, criteria).map(([id]) => id);
    known.delete(key);
    known.set(key, ids);
    for (const old of [...known.keys()].slice(0, -MOST_REMEMBERED)) known.delete(old);
    return ids;
  };
}

/** Answers one of the page's questions about the data of a stage. */
export function answerAbout<T extends Topic>(
  stage: Stage,
  body: { readonly topic: T; readonly question: Question<T>; readonly standpoint: Standpoint },
): Promise<Answer<T>> {
  if (!Object.hasOwn(ANSWERS, body?.topic) || !body.question || !body.standpoint) {
    const topics = Object.keys(ANSWERS).join(', ');
    throw new FormatError(`Send a question, a standpoint and one of the topics ${topics}.`);
  }
  const { topic, question, standpoint } = body;
  return Snapshot.read(stage, standpoint, (snapshot) =>
    ANSWERS[topic](snapshot, question, searchOn(stage, snapshot, standpoint)),
  );
}
