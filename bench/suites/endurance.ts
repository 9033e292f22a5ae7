import assert from 'node:assert/strict';
import { expectStored } from '../lib/database.js';
import type { Row, Subject } from '../lib/row.js';
import { collect } from '../lib/sampling.js';
import { idAt, scattered, startingStock, workload } from '../lib/workload.js';

const FILE = 'items.db';
/** A small stage, so that a few bytes left behind by each edit show. */
const STAGED = 10_000;
const PER_COMMIT = 100;

/** Around each commit, every kind of subscriber and draft is made, used and let go. */
function heapAfter(edits: number): Subject {
  return async () => {
    const { observe, undoStack } = await import('stagekit');
    const { Item, itemOf, openStage, saverOf } = await import('../subjects/stagekit.js');
    const stage = await openStage(FILE);
    await saverOf(stage).create(workload(STAGED));
    const undo = undoStack(stage, { limit: 100 });
    let made = 0;
    const next = (): string => idAt(scattered(made++, STAGED));

    const cycle = async (turn: number): Promise<void> => {
      const watched = itemOf(stage, idAt(scattered(made, STAGED)));
      const heard = new Set<string>();
      const note = (who: string) => (): void => void heard.add(who);
      const stops = [
        stage.on('change', 'Item.stock', note('stage')),
        observe(watched).on('change', 'stock', note('instance')),
        stage.watch(() => watched.stock, note('watch')),
      ];
      if (turn % 20 === 0) {
        const query = stage.query(Item, { orderBy: { stock: 'desc' }, limit: 10 });
        stops.push(query.subscribe(() => {}));
      }
      const dropped = stage.fork();
      for (let at = 2; at < PER_COMMIT; at++) itemOf(stage, next()).stock++;
      const visitor = stage.add(new Item({ ...watched, id: `visitor-${turn}` }));

      const merged = stage.fork();
      itemOf(merged, next()).stock++;
      await merged.commit();
      await merged.close();
      await stage.commit();
      const id = next();
      await stage.transaction((draft) => {
        itemOf(draft, id).stock++;
        draft.remove(itemOf(draft, visitor.id));
      });
      itemOf(dropped, id).stock = -1;
      await dropped.close();
      for (const stop of stops) stop();
      assert.equal(heard.size, 3);
    };
    for (let turn = 0; made < edits; turn++) {
      await cycle(turn);
      // What a weak reference points at is kept until the event loop turns, as it does in a service.
      await new Promise(setImmediate);
    }

    const bytes = collect();
    assert.deepEqual([undo.canUndo, stage.isDirty()], [true, false]);
    expectStored(FILE, STAGED, startingStock(STAGED) + edits);
    return bytes;
  };
}

/** A process that runs for long holds no more than one that has just warmed up. */
export const rows: Row[] = [
  {
    name: 'flat-heap',
    title: 'Heap after 1,000,000 edits in 20,000 commits, as subscribers and drafts come and go',
    unit: 'bytes',
    target: 1.05,
    floor: ['at 100,000', heapAfter(100_000)],
    stagekit: heapAfter(1_000_000),
  },
];
