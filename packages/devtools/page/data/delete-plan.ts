import {
  type ChangeSet,
  type FieldDescription,
  type Instance,
  type InstanceUpdate,
  type Json,
  modelOf,
  type Stage,
  toRecord,
} from '@stagekit/core';
import type { Shape } from '../session/models.js';

/** A field that refers to some model, with the model that has it. */
export interface Inbound {
  readonly from: Shape;
  readonly field: FieldDescription;
}

/** The instances that a delete reaches through one field. The field's `onDelete` says how. */
export interface Effect extends Inbound {
  readonly instances: readonly Instance[];
}

export function inboundOf(shapes: ReadonlyMap<string, Shape>, model: string): Inbound[] {
  return [...shapes.values()].flatMap((from) =>
    from.fields.filter(({ target }) => target === model).map((field) => ({ from, field })),
  );
}

/**
 * All that deleting some instances together would do. `stage.remove` takes one at a time and stops
 * at the first that blocks it, so it can neither list them all nor delete two that need each other.
 */
export function planDelete(
  stage: Stage,
  shapes: ReadonlyMap<string, Shape>,
  chosen: readonly Instance[],
): { effects: Effect[]; changes: ChangeSet } {
  const inbound = new Map([...shapes.keys()].map((name) => [name, inboundOf(shapes, name)]));
  const doomed = new Set(chosen);
  const reached = new Map<Inbound, Set<Instance>>();
  for (const target of doomed) {
    for (const way of inbound.get(modelOf(target).modelName) ?? []) {
      const cascades = way.field.onDelete === 'cascade';
      for (const referrer of stage.referrers(target, way.from.modelClass, way.field.name)) {
        if (doomed.has(referrer)) continue;
        if (cascades) doomed.add(referrer);
        reached.set(way, (reached.get(way) ?? new Set<Instance>()).add(referrer));
      }
    }
  }
  const effects = [...reached].flatMap(([way, all]) => {
    const instances = [...all].filter(
      (each) => way.field.onDelete === 'cascade' || !doomed.has(each),
    );
    return instances.length > 0 ? { ...way, instances } : [];
  });

  const cleared = ({ field }: Effect, instance: Instance): InstanceUpdate => {
    const { model, id, values } = toRecord(instance);
    const { modelClass } = shapes.get(field.target ?? '') as Shape;
    const stays = (ref: Json): boolean =>
      !doomed.has(stage.get(modelClass, ref as string) as Instance);
    const oldValue = values[field.name] ?? null;
    const newValue = Array.isArray(oldValue) ? oldValue.filter(stays) : null;
    return { model, id, fields: { [field.name]: { oldValue, newValue } } };
  };
  const updated = effects
    .filter(({ field }) => field.onDelete === 'clear')
    .flatMap((effect) => effect.instances.map((instance) => cleared(effect, instance)));
  const removed = [...doomed].map((instance) => ({ ...toRecord(instance), order: 0 }));
  return { effects, changes: { added: [], updated, removed } };
}
