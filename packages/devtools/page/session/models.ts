import type { ModelClass, ModelDescription } from '@stagekit/core';
import { describedModels } from '../../src/shared/described-models.js';
import { namingField } from '../../src/shared/questions.js';

export { isStamp, plainType, Unparsed } from '../../src/shared/described-models.js';

/** A model as the views need it. */
export interface Shape extends ModelDescription {
  readonly modelClass: ModelClass;
  /** The hue that marks the model in every view. */
  readonly hue: number;
  /** It has rules that only the host can run. */
  readonly needsHost: boolean;
}

const GOLDEN_ANGLE = 137.5;

/** The models, by stored name. One without a `label` is named by its name or title, if it has one. */
export function shapesOf(descriptions: readonly ModelDescription[]): Map<string, Shape> {
  const shapes = new Map<string, Shape>();
  const labelled = descriptions.map((description) => ({
    ...description,
    label: namingField(description),
  }));
  const classes = describedModels(labelled);
  for (const description of labelled) {
    shapes.set(description.name, {
      ...description,
      modelClass: classes.get(description.name) as ModelClass,
      hue: hueAt(shapes.size),
      needsHost: /"checked":true|"kind":"custom"/.test(JSON.stringify(description)),
    });
  }
  return shapes;
}

/** Hues that stay apart however many there are. */
export function hueAt(index: number): number {
  return (280 + index * GOLDEN_ANGLE) % 360;
}
