import { LimitError, limits, ValidationError } from '@stagekit/core';
import type { Channel } from './channel.js';
import { observedArray } from './observed-array.js';

/** The keywords that shape a jpi model. No other is read, and nothing is validated. */
export interface JpiSchema {
  readonly type?: unknown;
  readonly properties?: Readonly<Record<string, JpiSchema>>;
  readonly items?: JpiSchema;
  readonly default?: unknown;
}

/** A property of a model: its schema, the keys that lead to it, and where it reports. */
interface Place {
  readonly schema: JpiSchema;
  readonly keys: readonly string[];
  readonly channel: Channel;
}

type Accessor = { get(): unknown; set(value: unknown): void };

const addressOf = ({ keys }: Place): { key: string; path: string } => ({
  key: keys.at(-1) ?? '',
  path: keys.join('.'),
});

function refuse(place: Place, expected: string): never {
  const { path } = addressOf(place);
  throw new ValidationError('The model', [{ path, message: `expected ${expected}` }]);
}

function valueAccessor(place: Place, context: object): Accessor {
  let value = structuredClone(place.schema.default);
  return {
    get: () => value,
    set(newValue) {
      const oldValue = value;
      value = newValue;
      place.channel.emit({ event: 'change', ...addressOf(place), context, oldValue, newValue });
    },
  };
}

function objectAccessor(place: Place): Accessor {
  const object = defineProperties({}, place);
  return {
    get: () => object,
    set(given) {
      if (typeof given !== 'object' || given === null) refuse(place, 'an object');
      if (given === object) return;
      // What the new value leaves out is as in a new model.
      Object.assign(object, { ...defineProperties({}, place), ...given });
    },
  };
}

function arrayAccessor(place: Place): Accessor {
  const schema = place.schema.items ?? {};
  const create = (): unknown =>
    schema.properties || (schema.type ?? 'object') === 'object'
      ? defineProperties({}, { ...place, schema })
      : structuredClone(schema.default);
  const [array, refill] = observedArray(create, (event, result) =>
    place.channel.emit({ event, ...addressOf(place), context: array, result }),
  );
  return {
    get: () => array,
    set(given) {
      if (!Array.isArray(given)) refuse(place, 'an array');
      if (given !== array) refill(given);
    },
  };
}

/** Gives `target` an observed property for each one in the schema. */
export function defineProperties(target: object, parent: Place): object {
  if (parent.keys.length > limits.depth) {
    throw new LimitError(
      `The schema contains itself or nests more than ${limits.depth} deep. Raise limits.depth if it is real.`,
    );
  }
  for (const [key, given] of Object.entries(parent.schema.properties ?? {})) {
    const schema = given ?? {};
    const place = { schema, keys: [...parent.keys, key], channel: parent.channel };
    const accessorOf = schema.properties ? objectAccessor : schema.items && arrayAccessor;
    const accessor = accessorOf ? accessorOf(place) : valueAccessor(place, target);
    Object.defineProperty(target, key, { ...accessor, enumerable: true });
  }
  return target;
}
