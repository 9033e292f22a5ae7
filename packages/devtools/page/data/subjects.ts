import {
  type AnyField,
  type FieldDescription,
  type Json,
  type JsonObject,
  type Stage,
  toRecord,
} from '@stagekit/core';
import { fieldLabel } from '../parts/wording.js';
import type { Shape } from '../session/models.js';

/** What a filter can test: a field of a model, or of the instance that one of its refs leads to. */
export interface Subject {
  /** Such as `title` or `team.name`. */
  readonly path: string;
  readonly label: string;
  readonly field: FieldDescription;
  /** The model that has the field. */
  readonly owner: Shape;
  /** The ref that leads to the owner. */
  readonly via?: FieldDescription;
}

/** A model's own fields, and then those behind each of its refs. */
export function subjectsOf(shapes: ReadonlyMap<string, Shape>, shape: Shape): Subject[] {
  const ownOf = (owner: Shape): Subject[] =>
    owner.fields.map((field) => ({ path: field.name, label: fieldLabel(field), field, owner }));
  const behind = shape.fields.flatMap((via) => {
    const target = via.kind === 'ref' && shapes.get(via.target ?? '');
    return (target ? ownOf(target) : []).map((each) => ({
      ...each,
      path: `${via.name}.${each.path}`,
      label: `${fieldLabel(via)} › ${each.label}`,
      via,
    }));
  });
  return [...ownOf(shape), ...behind];
}

/** The type that orders a subject's values. */
export function typeOf({ owner, field }: Subject): AnyField {
  return owner.modelClass.fields[field.name] as AnyField;
}

/** A subject's stored value, for an instance with these values. Behind an absent ref it is absent. */
export function storedAt(stage: Stage, { field, owner, via }: Subject, values: JsonObject): Json {
  if (!via) return values[field.name] ?? null;
  const id = values[via.name];
  const target = typeof id === 'string' && stage.get(owner.modelClass, id);
  return target ? (toRecord(target).values[field.name] ?? null) : null;
}
