import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';
import { describe, expect, test } from 'vitest';

const toPostgres = (...rest) => postgres('postgres://app@127.0.0.1/never-opened', ...rest);

describe.for([
  ['sqlite()', (...rest) => sqlite(':memory:', ...rest)],
  ['postgres()', toPostgres],
])('%s', ([, make]) => {
  test.for([
    ['timeout', '5s'],
    ['timeout', true],
    ['timeout', null],
    ['timeout', [5]],
    ['timeout', 5n],
    ['pollInterval', true],
    ['pollInterval', 2 ** 31],
    ['readOnly', 'false'],
    ['onStatement', console],
    ['readonly', true],
  ])('refuses a wrong %s by name', ([name, value]) => {
    expect(() => make({ [name]: value })).toThrow(`"${name}"`);
  });

  test.for([null, true, 5000, 'readOnly', [[]], new Map()])('refuses %o for options', (options) => {
    expect(() => make(options)).toThrow('takes an object of options');
  });

  test('refuses a third argument', () => {
    expect(() => make({}, { readOnly: true })).toThrow('no third argument');
  });

  test('takes options that are left undefined, and a timeout in digits', () => {
    expect(make({ readOnly: undefined, timeout: '5000' }, undefined).label).toBeTypeOf('string');
  });
});

test('postgres() refuses a wrong listen or schema by name', () => {
  expect(() => toPostgres({ listen: 'no' })).toThrow('"listen"');
  expect(() => toPostgres({ schema: 1n })).toThrow('cannot name a schema');
});
