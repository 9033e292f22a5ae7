import { model, t } from 'stagekit';

let tickets = 0;

export class Author extends model(
  'Author',
  {
    name: t.string({ minLength: 1 }).unique(),
    website: t.string().optional(),
    mentor: t.ref(() => Author, { onDelete: 'restrict' }).optional(),
  },
  { label: 'name', meta: { help: 'Someone who writes' } },
) {}

export class Book extends model(
  'Book',
  {
    title: t.string({ minLength: 1 }).check((title) => !title.includes('!'), 'must not shout'),
    author: t.ref(() => Author, { onDelete: 'cascade' }),
    state: t.enum(['draft', 'published']).default('draft'),
    pages: t
      .int({ min: 1 })
      .default(100)
      .meta({ label: 'Pages', group: 'Print', help: 'Without the index' }),
    ticket: t.int().default(() => 700 + ++tickets),
    tags: t.array(t.string()).default([]),
  },
  {
    label: 'title',
    timestamps: true,
    check: (book) => book.state === 'draft' || book.pages >= 10 || 'is too thin to publish',
  },
) {}

export class Shelf extends model('Shelf', { name: t.string(), books: t.refs(() => Book) }) {}

export function seed(stage) {
  const ada = new Author({ id: 'ada', name: 'Ada' });
  const bo = new Author({ id: 'bo', name: 'Bo', mentor: ada });
  const books = [
    new Book({ id: 'engines', title: 'Engines', author: ada, pages: 320, state: 'published' }),
    new Book({ id: 'looms', title: 'Looms', author: ada, pages: 48 }),
    new Book({ id: 'tides', title: 'Tides', author: bo, pages: 150 }),
  ];
  for (const book of books) stage.add(book);
  stage.add(new Shelf({ id: 'top', name: 'Top', books }));
}
