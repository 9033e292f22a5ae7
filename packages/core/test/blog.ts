import { model, Stage, t } from '@stagekit/core';

export class Author extends model(
  'Author',
  {
    name: t.string({ minLength: 1 }).unique(),
    age: t.int({ min: 0 }).optional().index(),
    mentor: t.ref(() => Author).optional(),
    posts: t.inverse(() => Post, 'author'),
  },
  { label: 'name' },
) {
  greet() {
    return `Hello, ${this.name}`;
  }
}

export class Tag extends model('Tag', {
  name: t.string(),
  posts: t.inverse(() => Post, 'tags'),
}) {}

export class Post extends model('Post', {
  title: t.string(),
  views: t.int().default(0),
  author: t.ref(() => Author, { onDelete: 'cascade' }).optional(),
  tags: t.refs(() => Tag),
  place: t.object({ city: t.string(), floor: t.int().optional() }).optional(),
  comments: t.array(t.object({ title: t.string(), likes: t.int().default(0) })).default([]),
  words: t.array(t.string()).default([]),
  labels: t.set(t.string()).default(new Set()),
  scores: t.map(t.int()).default(new Map()),
  published: t.date().optional(),
  extra: t.json().optional(),
  image: t.bytes().optional(),
}) {}

export class Review extends model('Review', {
  post: t.ref(() => Post),
}) {}

export const models = { Author, Tag, Post, Review };

export const open = (options = {}) => Stage.open(models, options);

export const NOTHING = { added: [], updated: [], removed: [] };

/** Collects `[path, oldValue, newValue]` of each event. */
export function heard(source, ...args) {
  const events = [];
  source.on(...args, (event) => events.push([event.path, event.oldValue, event.newValue]));
  return events;
}

/** Wraps a back repo so that a test can delay, fail or count its commits. */
export function intercepted(backRepo, commit) {
  return {
    open: (context) => backRepo.open(context),
    load: () => backRepo.load(),
    close: () => backRepo.close(),
    history: backRepo.history,
    commit: (request) => commit(() => backRepo.commit(request), request),
  };
}
