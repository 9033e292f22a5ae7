import { LimitError, limits } from '@stagekit/core';
import { isObject } from './schema-node.js';

/** A value in a schema document, with what it inherits from those around it. */
export interface Place {
  readonly value: unknown;
  readonly location: string;
  /** The address that a relative `$ref` starts from. */
  readonly base: string;
  /** The draft that `$schema` names, where it is one of 3 to 7. */
  readonly oldDraft: number | undefined;
  /** The schemas around it, and itself, that have a `$schema` or a `$vocabulary`. */
  readonly dialects: readonly Place[];
}

/** The address of a document that has none, so that relative addresses can still be joined. */
const NOWHERE = 'schema://local/';

/** Keywords that hold data, in which `$id` means nothing. */
const DATA = new Set(['const', 'default', 'enum', 'example', 'examples']);

/** Keywords whose keys are names and not keywords. */
const NAMED = /^(properties|patternProperties|definitions|\$defs|dependen(cies|tSchemas)|schemas)$/;

function join(address: string, base: string): { document: string; fragment: string } | undefined {
  try {
    const url = new URL(address, base);
    const fragment = decodeURIComponent(url.hash.slice(1));
    url.hash = '';
    return { document: url.href, fragment };
  } catch {
    return undefined;
  }
}

function idOf({ value, oldDraft }: Place): string | undefined {
  if (!isObject(value) || (oldDraft && '$ref' in value)) return undefined;
  const id = value.$id ?? ((oldDraft ?? 4) <= 4 ? value.id : undefined);
  return typeof id === 'string' ? id : undefined;
}

function enter(outer: Place): Place {
  const dialect = isObject(outer.value) && outer.value.$schema;
  const place =
    typeof dialect === 'string'
      ? { ...outer, oldDraft: Number(/draft-0(\d)/.exec(dialect)?.[1]) || undefined }
      : outer;
  const id = idOf(place);
  const entered = id ? { ...place, base: join(id, place.base)?.document ?? place.base } : place;
  // Under "properties", these may be the names of properties and not keywords.
  const holdsNames = NAMED.test(outer.location.slice(outer.location.lastIndexOf('/') + 1));
  const declares =
    isObject(outer.value) && !holdsNames && (dialect ?? outer.value.$vocabulary) !== undefined;
  return declares ? { ...entered, dialects: [...entered.dialects, entered] } : entered;
}

export function locationOf(parent: { readonly location: string }, key: string): string {
  return `${parent.location}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** The place under `key`. Its value is undefined when nothing is there. */
export function placeAt(parent: Place, key: string): Place {
  const holder = Object(parent.value) as Record<string, unknown>;
  const value = Object.hasOwn(holder, key) ? holder[key] : undefined;
  return enter({ ...parent, value, location: locationOf(parent, key) });
}

/** A schema and the documents that it may refer to. */
export class Documents {
  readonly root: Place;
  readonly #byAddress = new Map<string, Place>();
  readonly #indexed = new Set<unknown>();

  constructor(schema: unknown, others: Readonly<Record<string, unknown>>) {
    this.root = this.#add('', schema);
    for (const [address, other] of Object.entries(others)) this.#add(address, other);
  }

  /** What a `$ref` at `from` points to. */
  resolve(ref: string, from: Place): Place | undefined {
    const { document, fragment = '' } = join(ref, from.base) ?? {};
    if (!fragment.startsWith('/')) return this.#byAddress.get(`${document}#${fragment}`);
    const top = this.#byAddress.get(`${document}#`);
    const keys = fragment.split('/').slice(1);
    const unescaped = keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const place = top && unescaped.reduce(placeAt, top);
    return place?.value === undefined ? undefined : place;
  }

  #add(address: string, value: unknown): Place {
    const base = join(address, NOWHERE)?.document ?? NOWHERE;
    const location = `${address.replace(/#$/, '')}#`;
    const place = enter({ value, base, location, oldDraft: undefined, dialects: [] });
    for (const document of [base, place.base]) this.#name(`${document}#`, place);
    this.#index(place, 'keywords', 0);
    return place;
  }

  #name(address: string, place: Place): void {
    if (!this.#byAddress.has(address)) this.#byAddress.set(address, place);
  }

  #index(place: Place, keys: 'keywords' | 'names', depth: number): void {
    const { value, base } = place;
    if (typeof value !== 'object' || value === null || this.#indexed.has(value)) return;
    if (depth > limits.depth) {
      throw new LimitError(
        `The schema nests more than ${limits.depth} deep. Raise limits.depth if that is real.`,
      );
    }
    this.#indexed.add(value);
    const id = idOf(place);
    if (id) this.#name(`${base}#${id.split('#')[1] ?? ''}`, place);
    for (const [key, part] of Object.entries(value)) {
      if (keys === 'names') this.#index(placeAt(place, key), 'keywords', depth + 1);
      else if (/^\$(anchor|dynamicAnchor)$/.test(key)) this.#name(`${base}#${part}`, place);
      else if (!DATA.has(key)) {
        this.#index(placeAt(place, key), NAMED.test(key) ? 'names' : 'keywords', depth + 1);
      }
    }
  }
}
