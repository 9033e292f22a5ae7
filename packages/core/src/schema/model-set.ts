import { infoOf, type ModelInfo, type RefField } from './model-info.js';
import type { ModelClass } from './model-types.js';

/** A relation, and the model that has it. */
export interface Relation {
  readonly model: ModelInfo;
  readonly field: RefField;
}

/** The models of a stage, indexed once for it and all its drafts. */
export class ModelSet {
  readonly classes = new Map<ModelInfo, ModelClass>();
  readonly byName = new Map<string, ModelInfo>();
  readonly #inbound = new Map<ModelInfo, Relation[]>();

  /** `exported` has the classes by the names that they were given under. */
  constructor(readonly exported: Readonly<Record<string, ModelClass>>) {
    for (const modelClass of Object.values(exported)) {
      const model = infoOf(modelClass);
      this.classes.set(model, modelClass);
      this.byName.set(model.name, model);
      this.#inbound.set(model, []);
    }
    for (const model of this.classes.keys())
      for (const field of model.refs) this.inbound(infoOf(field.target())).push({ model, field });
  }

  /** The relations, on any model, that point at this one. */
  inbound(model: ModelInfo): Relation[] {
    return this.#inbound.get(model) as Relation[];
  }
}
