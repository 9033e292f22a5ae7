import { snapshot } from '../index.js';
import { expectEqual } from './expectations.js';
import { Point, Sample } from './models.js';
import type { Check } from './trial.js';

type Examples = {
  readonly [K in Exclude<keyof Sample, 'id' | 'toJSON'>]: readonly NonNullable<Sample[K]>[];
};

/** Values that storage tends to get wrong. */
export function awkwardValues(): Examples {
  const text = [
    '',
    ' a ',
    "'; drop table x; --",
    '007',
    'null',
    '\ufeffé😀\r\n\\',
    'x'.repeat(1e5),
  ];
  return {
    string: text,
    int: [0, -1, 2 ** 31, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER],
    number: [0, 3, 0.1 + 0.2, 1e-320, 2 ** 63, -Number.MAX_VALUE],
    nonFinite: [NaN, Infinity, -Infinity, 1.5, 2],
    bigint: [0n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)],
    decimal: ['0', '12.50', '-0.000000000000000000001', '123456789012345678901234567890.10'],
    boolean: [true, false],
    date: ['0001-01-01T00:00:00.000Z', '1969-12-31T23:59:59.999Z', '9999-12-31T23:59:59.999Z'].map(
      (iso) => new Date(iso),
    ),
    duration: [0, -1.5, 1e15],
    bytes: [new Uint8Array(), Uint8Array.from({ length: 256 }, (_, byte) => byte)],
    enum: ['red', '1', ''],
    numericEnum: [0, -1, 2 ** 40],
    mixedEnum: ['1', 1, 0.5],
    json: [
      ...['', 'null', '1', 1e-320, false, [], [null]],
      JSON.parse('{ "z": 1, "__proto__": { "a": 1 }, "constructor": null }'),
    ],
    object: [
      { when: new Date(0), size: null },
      { when: new Date(1), size: 2n ** 63n - 1n },
    ],
    array: [[], [NaN, 0.1 + 0.2, -Infinity]],
    tuple: [['', new Uint8Array([0, 255])]],
    set: [new Set(), new Set(['b', 'a', ''])],
    map: [new Map(), new Map(['z', '__proto__', '2', '1'].map((key, at) => [key, at]))],
    union: [{ kind: 'dot' }, { kind: 'box', side: 0.5 }],
    custom: [new Point(1, -2.5)],
  };
}

/** Each field type comes back as it went in, whether added or updated. */
export function valueChecks(): Check[] {
  return Object.entries(awkwardValues()).map(([field, examples]) => ({
    name: `keeps ${field} values exactly`,
    async run(trial) {
      const values: unknown[] = [...examples, null];
      const stage = await trial.open();
      const samples = values.map((value) => stage.add(new Sample({ [field]: value })));
      const expectValues = async (what: string): Promise<void> => {
        const loaded = (await trial.expectStored(stage)).all(Sample);
        const found = loaded.map((sample) => Reflect.get(snapshot(sample), field));
        expectEqual(found, values, what);
      };
      await expectValues('The added values');
      values.unshift(values.pop());
      for (const [at, sample] of samples.entries()) Reflect.set(sample, field, values[at]);
      await expectValues('The updated values');
    },
  }));
}
