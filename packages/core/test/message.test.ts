import { model, t } from 'stagekit';
import { expect, test } from 'vitest';

test('a field words its own refusals, and leaves those of its parts and checks', () => {
  const M = model('M', {
    age: t
      .int({ min: 0 })
      .message('is no age')
      .check((age) => age !== 13, 'is unlucky'),
    tags: t.array(t.int()).message((value) => (value === undefined ? undefined : 'is no list')),
  });
  const messages = (loose) => M.validate(loose).map((issue) => issue.message);
  expect(messages({})).toEqual(['is no age', 'is required']);
  expect(messages({ age: -1, tags: 1 })).toEqual(['is no age', 'is no list']);
  expect(messages({ age: 13, tags: ['a'] })).toEqual([
    'is unlucky',
    'expected a safe integer, got "a"',
  ]);
  expect(M.fields.age.describe()).toEqual({ kind: 'int', min: 0, checked: true });
});
