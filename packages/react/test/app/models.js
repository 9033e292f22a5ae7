import { model, t } from '@stagekit/core';

export class Team extends model('Team', { name: t.string() }) {}

export class Person extends model('Person', {
  name: t.string({ minLength: 1 }).unique(),
  team: t.ref(() => Team).optional(),
  tasks: t.inverse(() => Task, 'owner'),
}) {}

export class Task extends model(
  'Task',
  {
    title: t.string({ minLength: 1 }),
    done: t.boolean().default(false),
    hours: t.number({ min: 0 }).default(1),
    budget: t.int().optional(),
    due: t.date().optional(),
    start: t.date().optional(),
    extra: t.json().default({ a: 1 }),
    owner: t.ref(() => Person).optional(),
    helpers: t.refs(() => Person),
    steps: t.array(t.object({ text: t.string() })).default([]),
    labels: t.set(t.string()).default(() => new Set()),
    notes: t.map(t.object({ text: t.string() })).default(() => new Map()),
  },
  { check: (task) => task.budget === null || task.hours <= task.budget || 'is over budget' },
) {
  #greeting = 'Over to';

  get byline() {
    return `${this.title} by ${this.owner?.name}`;
  }

  handOver() {
    return `${this.#greeting} ${this.owner?.team?.name}`;
  }

  toggle() {
    this.done = !this.done;
  }
}
