import { misuse, SchemaError } from './errors.js';

/** The same key in every loaded copy of the library. Its value tells the copies apart. */
const BRAND = Symbol.for('stagekit.copy');
const THIS_COPY = Symbol();

type Branded = { readonly [BRAND]?: symbol; readonly prototype?: Branded } | null | undefined;

/**
 * Marks a class whose objects programs hold. A proxy cannot reach their private members, so Vue is
 * told to leave them unwrapped, as its `markRaw` would.
 */
export function brand({ prototype }: { readonly prototype: object }): void {
  Object.defineProperties(prototype, { __v_skip: { value: true }, [BRAND]: { value: THIS_COPY } });
}

/** Explains a class or an object that was not recognised, if it is another loaded copy's. */
export function refuseOtherCopy(value: unknown): void {
  const owner = (typeof value === 'function' ? (value as Branded)?.prototype : value) as Branded;
  if ((owner?.[BRAND] ?? THIS_COPY) === THIS_COPY) return;
  throw new SchemaError(
    'Stagekit was loaded twice, and one copy was given what the other made. Load it only by ' +
      'import ("type": "module" in package.json) or only by require, and install one version.',
  );
}

/** Explains an object that was not recognised, if it only looks like one that the library made. */
export function refuseLookalike(value: unknown): void {
  refuseOtherCopy(value);
  if (!(value as Branded)?.[BRAND]) return;
  const { name } = (value as object).constructor;
  throw misuse(
    `This is a proxy or a clone of a ${name}, which cannot stand for it. Keep the ${name} itself, ` +
      'outside deep proxies. For plain data, use snapshot().',
  );
}

/** The error for a model class that has the stored name of the expected one, and is another. */
export function declaredTwice(name: string): SchemaError {
  return new SchemaError(
    `The model ${name} was declared twice, as happens on a hot reload, and the two classes are ` +
      'not interchangeable. Reload the page, or open the stage again with the new models.',
  );
}
