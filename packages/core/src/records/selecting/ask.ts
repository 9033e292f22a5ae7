import type { JsonObject } from '../../schema/json.js';
import type { ModelInfo } from '../../schema/model-info.js';
import type { Reading } from '../../schema/queries/condition.js';
import { type Include, parseIncludes } from '../../schema/queries/includes.js';
import type { Hop } from '../../schema/queries/path.js';
import { Selection } from '../../schema/queries/selection.js';
import type { Base, StoredState } from '../back-repo.js';

/** Some rows of one model, and those that they lead to. It is plain JSON, in stored forms. */
export interface Ask {
  readonly model: string;
  readonly where: JsonObject;
  readonly orderBy?: readonly JsonObject[] | undefined;
  readonly locale?: string | undefined;
  readonly limit?: number | undefined;
  readonly include?: readonly string[] | undefined;
}

/** What a partial stage wants of its back repo. */
export interface SelectRequest {
  /** The commit to answer as of. By default it is the latest. */
  readonly base?: Base | undefined;
  readonly asks: readonly Ask[];
}

/** The rows that were asked for, each once, as of one revision. */
export interface Selected extends StoredState {
  /** For each ask, the ids that its condition picked, in order. */
  readonly picked: readonly (readonly string[])[];
}

/** An ask, checked against the models. */
export interface Inquiry {
  readonly selection: Selection;
  readonly includes: readonly Include[];
}

/** Checks an ask. */
export function inquiryOf(model: ModelInfo, ask: Ask, reading: Reading = {}): Inquiry {
  const { where, orderBy, locale, limit, include = [] } = ask;
  const options = { where, orderBy, locale, limit };
  return {
    selection: new Selection(model, options, { ...reading, spelling: 'json' }),
    includes: parseIncludes(model, include),
  };
}

/** The condition for where a hop leads: to these ids, or if it goes backward, from them. */
export function whereAlong({ isBackward, field }: Hop, ids: readonly string[]): JsonObject {
  const path = isBackward ? field.name + (field.many ? '.*' : '') : 'id';
  return { [path]: { in: ids } };
}

/** The keys of a selection's order, as an ask has them. */
export function orderOf({ sorts }: Selection): JsonObject[] {
  return sorts.map(({ path, sign }) => ({ [path.text]: sign > 0 ? 'asc' : 'desc' }));
}
