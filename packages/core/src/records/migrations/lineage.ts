import type { ModelDescription } from '../../schema/fields/description.js';
import type { Json, JsonObject } from '../../schema/json.js';
import type { ModelClass } from '../../schema/model-types.js';
import type { OpenContext } from '../back-repo.js';
import {
  type Earlier,
  type ReverseDelta,
  type Rewind,
  type Rewinds,
  rewound,
} from '../reverse-delta.js';
import { pastDays } from './days.js';
import { matchNames } from './matching.js';
import { fieldRenamer, type Shaped, withDefaults } from './reshaping.js';
import { typedFields } from './workspace.js';

type Values = Record<string, unknown>;
type Schema = readonly ModelDescription[];

/** Reads log entries that were written under an earlier schema as if under today's. */
export class Lineage {
  readonly #heirs: Map<string, readonly [ModelDescription, ModelDescription]>[];
  /** Today's type of each stored field, by model name. */
  readonly #fieldsOf: (model: string) => Map<string, Shaped>;

  /**
   * `schemas` are all that were stored in turn, from that of the entries to today's. A build with
   * other models than today's gives no `context`, and the defaults are then those that are stored.
   */
  constructor(schemas: readonly Schema[], context?: OpenContext) {
    const schema = context?.schema ?? schemas.at(-1) ?? [];
    this.#fieldsOf = (model) => {
      const at = schema.findIndex(({ name }) => name === model);
      const described = schema[at] as ModelDescription;
      if (context) return typedFields(described, context.models[at] as ModelClass);
      return new Map(described.fields.map((type) => [type.name, { type }]));
    };
    this.#heirs = schemas.slice(1).map((schema, at) => {
      const matches = [...matchNames(schemas[at] as Schema, schema)];
      return new Map(matches.map(([to, from]) => [from.name, [from, to]]));
    });
  }

  /** Today's name for a model, unless it was dropped. */
  nameOf(model: string): string | undefined {
    let name: string | undefined = model;
    for (const heirs of this.#heirs) name = name && heirs.get(name)?.[1].name;
    return name;
  }

  /** Follows renames, and gives fields that were added since their defaults. */
  upgrade(delta: ReverseDelta): ReverseDelta {
    if (this.#heirs.length === 0) return delta;
    let { model } = delta;
    const steps = this.#heirs.map((heirs) => {
      const [from, to] = heirs.get(model) as readonly [ModelDescription, ModelDescription];
      model = to.name;
      const rename = fieldRenamer(from.fields, to.fields);
      const toDays = pastDays(from.fields, to.fields);
      const forward = (old: Values): Values => toDays(rename(old));
      return { forward, back: fieldRenamer(from.fields, to.fields, 'back') };
    });
    const forward = (old: Values): Values => steps.reduce((now, step) => step.forward(now), old);
    const back = (now: Values): Values => steps.reduceRight((old, step) => step.back(old), now);
    const fields = this.#fieldsOf(model);

    /** A patch fits the value as it was then, so today's is taken back to that shape for it. */
    const upgradeRewind = ([old, rewind]: [string, Rewind]): [string, Rewind][] => {
      const [name = ''] = Object.keys(forward({ [old]: null }));
      if (!fields.has(name)) return [];
      const upgraded = (later: Json): Json => {
        const earlier = rewound(back({ [name]: later })[old] as Json, rewind);
        return withDefaults(fields.get(name) as Shaped, forward({ [old]: earlier })[name]) as Json;
      };
      return [[name, upgraded]];
    };
    const upgrade = (part: 'updated' | 'removed'): Earlier[] =>
      delta[part].map(([id, earlier, order, previous]) => {
        const found = new Map(Object.entries(forward(earlier)));
        const entries = [...fields]
          .filter(([name]) => part === 'removed' || found.has(name))
          .map(([name, typed]) => [name, withDefaults(typed, found.get(name))]);
        return [id, Object.fromEntries(entries) as JsonObject, order, previous];
      });
    const rewinds = delta.rewinds?.map(
      ([id, patches]): Rewinds => [
        id,
        Object.fromEntries(Object.entries(patches).flatMap(upgradeRewind)),
      ],
    );
    const [updated, removed] = [upgrade('updated'), upgrade('removed')];
    return { ...delta, model, updated, removed, ...(rewinds && { rewinds }) };
  }
}
