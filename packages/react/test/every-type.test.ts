import { Stage } from '@stagekit/core';
import { StageProvider, useDraft, useInstance } from '@stagekit/react';
import fc from 'fast-check';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { expect, test } from 'vitest';
import { instancesOf, plans } from '../../../test/every-type/arbitraries.js';
import * as models from '../../../test/every-type/models.js';

function rendered(stage, useHook) {
  let result: unknown;
  const Probe = () => {
    result = useHook();
  };
  renderToString(createElement(StageProvider, { stage }, createElement(Probe)));
  return result;
}

const forEachInstance = (check) =>
  fc.assert(
    fc.asyncProperty(plans, async (plan) => {
      const stage = await Stage.open(models);
      const instances = instancesOf(plan);
      stage.replace(instances);
      await stage.commit();
      for (const instance of instances) check(stage, instance);
    }),
    { seed: 4, numRuns: 60 },
  );

test('a view of any instance reads as the instance, and its values can be assigned', () =>
  forEachInstance((stage, instance) => {
    const view = rendered(stage, () => useInstance(instance));
    expect(JSON.stringify(view)).toBe(JSON.stringify(instance));
    const copy = new instance.constructor({ ...view });
    expect(copy.toJSON()).toEqual(instance.toJSON());
  }));

test('a form for any instance starts valid, shows every field, and saves no change', () =>
  forEachInstance((stage, instance) => {
    const draft = rendered(stage, () => useDraft(instance));
    expect(draft).toMatchObject({ isValid: true, isDirty: false });
    for (const name of Object.keys(draft.values)) {
      const { value, checked } = draft.field(name);
      expect(value ?? checked).toBeDefined();
    }
    expect(draft.save()).toBe(instance);
    expect(stage.isDirty()).toBe(false);
  }));
