import assert from 'node:assert/strict';
import { PASSES } from '../lib/in-memory.js';
import type { Row, Subject } from '../lib/row.js';
import { collect, sample, time } from '../lib/sampling.js';
import { idAt, SIZE, scattered } from '../lib/workload.js';

const EACH = 10;
const LOOKUPS = 1000;

/** Gives the function that finds a shelf by id and lists the books that refer to it. */
type Shelve = (shelves: number) => Promise<(id: string) => readonly { pages: number }[]>;

const plain: Shelve = async (shelves) => {
  const byId = new Map<string, object>();
  const referrers = new Map<object | undefined, Set<{ pages: number }>>();
  for (let at = 0; at < shelves; at++) byId.set(idAt(at), {});
  for (let at = 0; at < shelves * EACH; at++) {
    const book = { shelf: byId.get(idAt(at % shelves)), pages: at % shelves };
    referrers.set(book.shelf, (referrers.get(book.shelf) ?? new Set()).add(book));
  }
  return (id) => [...(referrers.get(byId.get(id)) ?? [])];
};

const staged: Shelve = async (shelves) => {
  const { model, Stage, t } = await import('stagekit');
  class Shelf extends model('Shelf', { books: t.inverse(() => Book, 'shelf') }) {}
  class Book extends model('Book', { shelf: t.ref(() => Shelf), pages: t.int() }) {}
  const stage = await Stage.open({ Shelf, Book });
  const find = (id: string): Shelf => stage.get(Shelf, id) as Shelf;
  for (let at = 0; at < shelves; at++) stage.add(new Shelf({ id: idAt(at) }));
  for (let at = 0; at < shelves * EACH; at++) {
    stage.add(new Book({ shelf: find(idAt(at % shelves)), pages: at % shelves }));
  }
  await stage.commit();
  return (id) => find(id).books;
};

function lookingUp(shelve: Shelve): Subject {
  return async () => {
    const shelves = SIZE / EACH;
    const booksOn = await shelve(shelves);
    collect();
    return sample({ ...PASSES, warmUp: 100 }, async (turn) => {
      const picks = Array.from({ length: LOOKUPS }, (_, at) =>
        scattered(turn * LOOKUPS + at, shelves),
      );
      const ids = picks.map(idAt);
      let pages = 0;
      const ms = await time(() => {
        for (const id of ids) for (const book of booksOn(id)) pages += book.pages;
      });
      assert.equal(pages, EACH * picks.reduce((sum, pick) => sum + pick));
      return (1e6 * ms) / LOOKUPS;
    });
  };
}

/** The floor is an index kept by hand: a `Set` of referrers for each instance. */
export const rows: Row[] = [
  {
    name: 'reverse-lookup',
    title: 'Read the 10 instances, of 100,000, that refer to one',
    unit: 'ns',
    floor: ['plain', lookingUp(plain)],
    stagekit: lookingUp(staged),
  },
];
