import { memory } from '@stagekit/core';
import { conformanceSuite } from '@stagekit/core/testing';
import { describe, expect, test } from 'vitest';

/** The four required methods and nothing else. */
function minimal() {
  const tables = new Map();
  let revision = 0;
  let schema = [];
  const columns = (model) => schema.find(({ name }) => name === model).fields;
  return {
    async open(context) {
      schema = context.schema;
      for (const { name } of schema) if (!tables.has(name)) tables.set(name, new Map());
    },
    async load() {
      const rows = [...tables].map(([name, rows]) => [name, structuredClone([...rows.values()])]);
      return { revision, rows: new Map(rows) };
    },
    async commit({ parent, changes, ...details }) {
      if (parent !== revision) return 'stale';
      for (const { model, id } of changes.removed) tables.get(model).delete(id);
      for (const { model, id, order, values } of changes.added) {
        tables.get(model).set(id, [id, order, ...columns(model).map(({ name }) => values[name])]);
      }
      for (const { model, id, order, fields } of changes.updated) {
        const row = tables.get(model).get(id);
        if (order) row[1] = order.newValue;
        for (const [at, { name }] of columns(model).entries()) {
          if (Object.hasOwn(fields, name)) row[at + 2] = fields[name].newValue;
        }
      }
      return { commit: { ...details, revision: ++revision } };
    },
    async close() {},
  };
}

const suiteFor = (create) =>
  conformanceSuite(() => {
    const backRepo = create();
    return { connect: () => backRepo };
  });

describe('memory()', () => {
  for (const { name, run } of suiteFor(memory)) test(name, () => run(expect.unreachable));
});

describe('a back repo of four methods', () => {
  for (const { name, run } of suiteFor(minimal)) test(name, ({ skip }) => run(skip));
});

describe('the suite', () => {
  const failuresOf = async (spoil, pattern) => {
    const tests = suiteFor(() => spoil(minimal())).filter(({ name }) => pattern.test(name));
    const outcomes = await Promise.allSettled(tests.map(({ run }) => run()));
    return outcomes.filter(({ status }) => status === 'rejected').length;
  };

  test('catches a back repo that rounds numbers', async () => {
    const round = (_key, value) => (typeof value === 'number' ? +value.toPrecision(15) : value);
    const spoil = (inner) => ({
      ...inner,
      commit: (request) =>
        inner.commit({ ...request, changes: JSON.parse(JSON.stringify(request.changes, round)) }),
    });
    expect(await failuresOf(spoil, /keeps (int|number) values/)).toBe(2);
  });

  test('catches a back repo that accepts a stale commit', async () => {
    const spoil = (inner) => {
      let parent = 0;
      return { ...inner, commit: (request) => inner.commit({ ...request, parent: parent++ }) };
    };
    expect(await failuresOf(spoil, /simultaneous/)).toBe(1);
  });
});
