import { SchemaError } from '../../schema/errors.js';
import { infoOf, type ModelInfo } from '../../schema/model-info.js';
import type { ModelClass } from '../../schema/model-types.js';
import { type Ask, type Inquiry, inquiryOf } from './ask.js';

/** Models by their stored names. */
export function modelsByName(models: readonly ModelClass[]): Map<string, ModelInfo> {
  return new Map(models.map(infoOf).map((model) => [model.name, model]));
}

/** Checks asks against the models that a back repo was opened with. */
export function inquiriesOf(
  models: ReadonlyMap<string, ModelInfo>,
  asks: readonly Ask[],
): Inquiry[] {
  return asks.map((ask) => {
    const model = models.get(ask.model);
    if (model) return inquiryOf(model, ask);
    throw new SchemaError(
      `The back repo has no model ${ask.model}. Open it with that model first.`,
    );
  });
}
