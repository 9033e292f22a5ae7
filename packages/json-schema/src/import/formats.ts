import { format as standard } from '@cfworker/json-schema';
import { badOption } from '../options.js';
import type { FromJsonSchemaOptions } from './options.js';

type Accepts = (value: unknown) => boolean;

const TEXT: Readonly<Record<string, ((text: string) => boolean) | true>> = {
  ...standard,
  // The library's own test for this one can take exponential time.
  url: (text) => !/\s/.test(text) && URL.canParse(text),
  byte: (text) => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text),
  binary: true,
  password: true,
  float: true,
  double: true,
};

/** The test for a value of `format`, `true` where it is only a hint, or nothing if it is unknown. */
export function formatNamed(
  name: string,
  own: FromJsonSchemaOptions['formats'],
): Accepts | true | undefined {
  const formats = own && Object.hasOwn(own, name) ? own : TEXT;
  if (Object.hasOwn(formats, name)) {
    const accepts = formats[name];
    if (typeof accepts !== 'function') return accepts;
    return (value) => {
      const verdict = typeof value !== 'string' || accepts(value);
      // A promise is truthy, so it would let any text through.
      if (typeof Object(verdict).then !== 'function') return verdict;
      throw badOption('fromJsonSchema', `formats.${name}`, 'a function that is not async');
    };
  }
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(name) ?? [];
  if (!bits) return undefined;
  const least = unsigned ? 0 : -(2 ** (Number(bits) - 1));
  const end = least + 2 ** Number(bits);
  return (value) =>
    typeof value !== 'number' || (Number.isInteger(value) && value >= least && value < end);
}
