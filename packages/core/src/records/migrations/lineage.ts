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
import { matchNames } from './matching.js';
import { fieldRenamer, type Typed, withDefaults } from './reshaping.js';
import { typedFields } from './workspace.js';

type Values = Record<string, unknown>;
type Schema = readonly ModelDescription[];

/** Reads log entries that were written under an earlier schema as if under today's. */
export class Lineage {
  readonly #heirs: Map<string, readonly [ModelDescription, ModelDescription]>[];
  readonly #context: OpenContext;

  /** `schemas` are all that were stored in turn, from that of the entries to today's. */
  constructor(schemas: readonly Schema[], context: OpenContext) {
    this.#context = context;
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
      const forward = fieldRenamer(from.fields, to.fields);
      return { forward, back: fieldRenamer(from.fields, to.fields, 'back') };
    });
    const forward = (old: Values): Values => steps.reduce((now, step) => step.forward(now), old);
    const back = (now: Values): Values => steps.reduceRight((old, step) => step.back(old), now);
    const { schema, models } = this.#context;
    const at = schema.findIndex(({ name }) => name === model);
    const fields = typedFields(schema[at] as ModelDescription, models[at] as ModelClass);

    /** A patch fits the value as it was then, so today's is taken back to that shape for it. */
    const upgradeRewind = ([old, rewind]: [string, Rewind]): [string, Rewind] => {
      const [name = old] = Object.keys(forward({ [old]: null }));
      const upgraded = (later: Json): Json => {
        const earlier = rewound(back({ [name]: later })[old] as Json, rewind);
        return withDefaults(fields.get(name) as Typed, forward({ [old]: earlier })[name]) as Json;
      };
      return [name, upgraded];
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
        Object.fromEntries(Object.entries(patches).map(upgradeRewind)),
      ],
    );
    const [updated, removed] = [upgrade('updated'), upgrade('removed')];
    return { model, added: delta.added, updated, removed, ...(rewinds && { rewinds }) };
  }
}
