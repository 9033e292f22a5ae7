import type { Documents, Place } from './documents.js';
import { isObject } from './schema-node.js';

const KNOWN =
  /^https:\/\/json-schema\.org\/draft\/(?:2019-09|2020-12)\/vocab\/(core|applicator|unevaluated|validation|meta-data|format|format-annotation|format-assertion|content)$|^https:\/\/spec\.openapis\.org\/oas\/3\.\d\/vocab\/base$/;

/** Their keywords are always enforced here, so a dialect that switches them off cannot be followed. */
const ALWAYS_ON = ['applicator', 'validation'];

/** A vocabulary that is marked `false` is optional, and the standard lets it be passed over. */
function faultIn(vocabulary: unknown): string | undefined {
  if (!isObject(vocabulary) || Object.values(vocabulary).some((is) => typeof is !== 'boolean')) {
    return 'must have true or false for each vocabulary';
  }
  const unknown = Object.keys(vocabulary).find((uri) => vocabulary[uri] && !KNOWN.test(uri));
  return unknown && `requires the vocabulary ${JSON.stringify(unknown)}, which is unknown`;
}

function metaSchemaFault(metaSchema: unknown): string | undefined {
  if (!isObject(metaSchema) || metaSchema.$vocabulary === undefined) return undefined;
  const names = Object.keys(Object(metaSchema.$vocabulary)).map((uri) => KNOWN.exec(uri)?.[1]);
  const lacking = ALWAYS_ON.find((name) => !names.includes(name));
  const fault =
    faultIn(metaSchema.$vocabulary) ?? (lacking && `leaves out the ${lacking} vocabulary`);
  return fault && `names a meta-schema whose "$vocabulary" ${fault}`;
}

/** Why the dialect that a schema declares cannot be followed, by the keyword that declares it. */
export function dialectFaults(
  place: Place,
  documents: Documents,
): [keyword: string, reason: string][] {
  const { $schema, $vocabulary } = place.value as Record<string, unknown>;
  const metaSchema = typeof $schema === 'string' && documents.resolve($schema, place)?.value;
  const faults = {
    $schema: metaSchemaFault(metaSchema),
    $vocabulary: $vocabulary === undefined ? undefined : faultIn($vocabulary),
  };
  return Object.entries(faults).filter((entry): entry is [string, string] => Boolean(entry[1]));
}
