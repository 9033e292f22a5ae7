import { ConflictError, memory, model, Stage, t } from '@stagekit/core';
import { expect, test } from 'vitest';

class Seat extends model('Seat', { number: t.int() }) {}

const book = (draft) => void draft.add(new Seat({ number: draft.count(Seat) + 1 }));

test('runs a serializable transaction again after any other commit', async () => {
  const backRepo = memory();
  const stages = await Promise.all([1, 2].map(() => Stage.open({ Seat }, { backRepo })));
  await Promise.all(
    [...stages, ...stages].map((stage) => stage.transaction(book, { serializable: true })),
  );
  await stages[0].pull();
  expect(stages[0].query(Seat).pluck('number')).toEqual([1, 2, 3, 4]);
});

test('stores nothing of a serializable transaction that runs out of retries', async () => {
  const stage = await Stage.open({ Seat });
  const overtaken = async (draft) => {
    book(draft);
    await stage.transaction(book);
  };
  const outcome = stage.transaction(overtaken, { serializable: true, retries: 0 });
  await expect(outcome).rejects.toBeInstanceOf(ConflictError);
  expect(stage.count(Seat)).toBe(1);
});
