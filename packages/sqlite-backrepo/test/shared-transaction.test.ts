import { model, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, test } from 'vitest';
import { open, scratchFile, withSql } from './scratch.js';

class Seat extends model('Seat', { label: t.string().unique() }) {}

/** Gives `store` two transactions that each add, update and remove a seat of their own. */
async function afterTwoCommits(store) {
  const file = scratchFile();
  const statements = [];
  const stage = await open(
    { Seat },
    sqlite(file, { onStatement: (text) => statements.push(text) }),
  );
  await stage.transaction((draft) => {
    for (const id of ['a1', 'a2', 'b1', 'b2']) draft.add(new Seat({ id, label: id }));
  });
  const transactionOf = (name) => () =>
    stage.transaction((draft) => {
      draft.get(Seat, `${name}1`).label = `${name} changed`;
      draft.remove(draft.get(Seat, `${name}2`));
      draft.add(new Seat({ id: `${name}3`, label: `${name}3` }));
    });
  statements.length = 0;
  await store(transactionOf('a'), transactionOf('b'));
  const stored = withSql(file, (db) =>
    [
      'select * from Seat order by id',
      'select revision, added, updated, removed, last_order, deltas from _stagekit_commits',
      'select * from _stagekit_removals',
    ].map((query) => db.prepare(query).all()),
  );
  return {
    stored,
    records: stage.records(),
    writes: statements.filter((text) => text === 'commit').length,
  };
}

test('commits that are ready together share a write, and leave what they would apart', async () => {
  const apart = await afterTwoCommits((a, b) => a().then(b));
  const together = await afterTwoCommits((a, b) => Promise.all([a(), b()]));
  expect(apart.writes).toBe(2);
  expect(together).toEqual({ ...apart, writes: 1 });
});
