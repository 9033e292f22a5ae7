import { knownOptions, obeying } from '../arguments.js';
import { declaredTwice, refuseOtherCopy } from '../brand.js';
import { SchemaError } from '../errors.js';
import { idFrom } from '../ids.js';
import { isPlainObject } from '../json.js';
import { infoOf } from '../model-info.js';
import type { ModelClass } from '../model-types.js';
import { TEXT } from '../option-rules.js';
import { LENGTH_OPTIONS, type LengthOptions } from './bounds.js';
import type { Codec } from './codec.js';
import { listCodec } from './collections.js';
import type { OnDelete } from './description.js';
import { FieldType } from './field-type.js';
import type { Related } from './infer.js';
import { checkDepth } from './json-value.js';
import { expected, refuse } from './refusal.js';

/**
 * `() => Model`. Naming its return type here would make the compiler resolve the model while it
 * is still being declared, and self and mutual references would fail.
 */
// biome-ignore lint/complexity/noBannedTypes: see above
type Thunk = Function;

type Identified = { readonly id: string };

/** Rules for `t.ref` and `t.refs`. */
export interface RefOptions {
  /** By default `'restrict'` for a required ref, and `'clear'` otherwise. */
  readonly onDelete?: OnDelete;
}

function asThunk(thunk: Thunk, call: string): () => ModelClass {
  if (typeof thunk !== 'function' || 'modelName' in thunk) {
    throw new SchemaError(`${call} takes a function that returns the model: ${call}(() => Model).`);
  }
  return thunk as () => ModelClass;
}

let nesting = 0;

function refCodec(target: () => ModelClass, rules: RefOptions): Codec {
  if (![undefined, 'restrict', 'clear', 'cascade'].includes(rules.onDelete)) {
    throw new SchemaError("onDelete is 'restrict', 'clear' or 'cascade'.");
  }
  return {
    describe: () => ({ kind: 'ref', target: infoOf(target()).name, ...rules }),
    encode(value) {
      const model = infoOf(target());
      const given = model.instances.identify(value);
      if (given?.model === model) return given.id;
      if (given?.model.name === model.name) throw declaredTwice(model.name);
      refuseOtherCopy(value);
      return expected(`an instance of ${model.name}`, value);
    },
    coerce(loose) {
      const model = infoOf(target());
      const { identify, reference, fromLoose } = model.instances;
      const given = identify(loose);
      if (given) return given.model === model ? loose : reference(target(), given.id);
      if (!isPlainObject(loose)) return reference(target(), idFrom(loose));
      if (Object.keys(loose).join() === 'id') return reference(target(), idFrom(loose.id));
      try {
        checkDepth(++nesting);
        return fromLoose(target(), loose);
      } finally {
        nesting--;
      }
    },
    relation: { kind: 'ref', target },
  };
}

/** A reference to one instance. */
export function ref<F extends Thunk>(
  target: F,
  options: RefOptions = {},
): FieldType<Identified, Identified, false, Related<'ref', F>> {
  const rules = knownOptions('t.ref', options, ['onDelete']);
  return new FieldType(refCodec(asThunk(target, 't.ref'), rules));
}

/** An ordered list of references, in which one may repeat. It starts empty. */
export function refs<F extends Thunk>(
  target: F,
  options: RefOptions & LengthOptions = {},
): FieldType<Identified[], readonly Identified[], true, Related<'refs', F>> {
  const rules = knownOptions('t.refs', options, { onDelete: null, ...LENGTH_OPTIONS });
  const thunk = asThunk(target, 't.refs');
  const item = refCodec(thunk, rules);
  const codec: Codec = {
    ...listCodec(new FieldType(item), rules),
    describe: () => ({ ...item.describe(), kind: 'refs' }),
    relation: { kind: 'refs', target: thunk },
  };
  return new FieldType(codec, { fallback: { value: (): [] => [] } });
}

/** The staged instances of `target` whose `field` refers to this one. It is read-only. */
export function inverse<F extends Thunk>(
  target: F,
  field: string,
): FieldType<readonly Identified[], never, false, Related<'inverse', F>> {
  const thunk = asThunk(target, 't.inverse');
  obeying(TEXT, 'The field that t.inverse mirrors', field);
  return new FieldType({
    describe: () => ({ kind: 'inverse', target: infoOf(thunk()).name, of: field }),
    encode: () => refuse(`is read-only; change ${infoOf(thunk()).name}.${field} instead`),
    relation: { kind: 'inverse', target: thunk },
  });
}
