import { type Json, ValidationError } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { useFollowed } from './answers.js';
import type { Shape } from './models.js';

/**
 * Loads the instances that have one of these values in a unique field. A form judges by what its
 * stage holds, so it can then say that a value is taken before the commit does.
 */
export function useUniqueHolders(shape: Shape, values: Readonly<Record<string, unknown>>): void {
  const stage = useStage();
  const { modelClass, fields } = shape;
  const conditions = fields.flatMap(({ name, unique }) => {
    try {
      const stored = unique ? (modelClass.fields[name]?.parse(values[name]) as Json) : null;
      return stored === null ? [] : [{ [name]: { eq: stored } }];
    } catch (error) {
      if (error instanceof ValidationError) return [];
      throw error;
    }
  });
  useFollowed(
    conditions.length > 0 ? JSON.stringify(conditions) : undefined,
    () => Promise.all(conditions.map((where) => stage.load(modelClass, { where }))),
    (loads) => {
      for (const load of loads) stage.release(load);
    },
  );
}
