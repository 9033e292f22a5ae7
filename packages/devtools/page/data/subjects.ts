import type { FieldDescription } from '@stagekit/core';
import { fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';

/** What a filter can test: a field of a model, or of the instance that one of its refs leads to. */
export interface Subject {
  /** Such as `title` or `team.name`. */
  readonly path: string;
  readonly label: string;
  readonly field: FieldDescription;
}

/** A model's own fields, and then those behind each of its refs. */
export function subjectsOf(shapes: ReadonlyMap<string, Shape>, shape: Shape): Subject[] {
  const ownOf = (owner: Shape): Subject[] =>
    owner.fields.map((field) => ({ path: field.name, label: fieldLabel(field), field }));
  const behind = shape.fields.flatMap((via) => {
    const target = via.kind === 'ref' && shapes.get(via.target ?? '');
    return (target ? ownOf(target) : []).map((each) => ({
      ...each,
      path: `${via.name}.${each.path}`,
      label: `${fieldLabel(via)} › ${each.label}`,
    }));
  });
  return [...ownOf(shape), ...behind];
}
