import { model, t } from '@stagekit/core';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CommitWriter } from '../../sql-backrepo/src/commit-writer.js';
import { open, scratchFile, withSql } from './scratch.js';

class Seat extends model('Seat', { label: t.string().unique() }) {}
const models = { Seat };

/** Has two stages each add, update and remove a seat of their own, and then calls `store`. */
async function afterTwoCommits(store) {
  const file = scratchFile();
  const statements = [];
  const stage = await open(models, sqlite(file, { onStatement: (text) => statements.push(text) }));
  for (const id of ['a1', 'a2', 'b1', 'b2']) stage.add(new Seat({ id, label: id }));
  await stage.commit();
  const other = await open(models, file);
  for (const [name, one] of Object.entries({ a: stage, b: other })) {
    one.get(Seat, `${name}1`).label = `${name} changed`;
    one.remove(one.get(Seat, `${name}2`));
    one.add(new Seat({ id: `${name}3`, label: `${name}3` }));
  }
  statements.length = 0;
  await store(stage, other);
  const stored = withSql(file, (db) =>
    [
      'select id, label, _stagekit_revision from Seat order by id',
      'select revision, added, updated, removed, deltas from _stagekit_commits',
      'select * from _stagekit_removals',
    ].map((query) => db.prepare(query).all()),
  );
  return { stored, statements };
}

test('commits that are written together share statements, and leave what they would apart', async () => {
  const apart = await afterTwoCommits(async (stage, other) => {
    await stage.commit();
    await other.commit();
  });
  const together = await afterTwoCommits(async (stage, other) => {
    const { write } = CommitWriter.prototype;
    const spy = vi.spyOn(CommitWriter.prototype, 'write');
    onTestFinished(() => spy.mockRestore());
    spy.mockRejectedValueOnce(new Error('held back'));
    await expect(other.commit()).rejects.toThrow('held back');
    const held = spy.mock.calls[0][2];
    spy.mockImplementationOnce(function (session, head, requests) {
      return write.call(this, session, head, [...requests, ...held]);
    });
    await stage.commit();
  });
  expect(together.stored).toEqual(apart.stored);
  // All but the release of unique values, which one update has no need of.
  expect(together.statements).toHaveLength(apart.statements.length + 1);
});
