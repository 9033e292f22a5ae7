import { bindingKit, type Instance, type ModelClass } from '@stagekit/core';
import { useMemo, useSyncExternalStore } from 'react';
import { useStage } from './context.js';
import { propsFor, readControl, shown } from './controls.js';
import type { Draft, DraftField } from './draft-types.js';
import { Form, refusalFor } from './form.js';
import { useWatch } from './hooks.js';
import { unwrap } from './view.js';

const { isPlainObject, knownOptions, misuse } = bindingKit;

const SIDE = [
  "'ours' or 'theirs'",
  (side: unknown) => side === 'ours' || side === 'theirs',
] as const;

const SAVE_OPTIONS = {
  only: ['a list of field names', Array.isArray],
  onConflict: SIDE,
  onRefusal: ['a function', (given: unknown) => typeof given === 'function'],
} as const;

/** A draft's calls also serve as handlers and callbacks, so an event or an index means no options. */
function optionsOf<T extends object>(
  call: string,
  given: T | undefined,
  known: Parameters<typeof knownOptions>[2],
): Partial<T> {
  return isPlainObject(given) || typeof given === 'string'
    ? knownOptions(call, given as T, known)
    : {};
}

/**
 * A form for an instance, or, given a model and starting values, for a new one. It holds what is
 * typed, valid or not, and the stage sees nothing until `save()`.
 */
export function useDraft<T extends Instance>(
  given: ModelClass<T> | T,
  initial: { readonly [K in DraftField<NoInfer<T>> | 'id']?: unknown } = {},
): Draft<T> {
  const stage = useStage();
  const target = unwrap(given);
  const form = useMemo(() => new Form(stage, target), [stage, target]);
  for (const name of Object.keys(initial ?? {})) if (name !== 'id') form.typeOf(name);
  const state = useSyncExternalStore(form.subscribe, form.getState, form.getState);
  const seen = useWatch(() => ({ start: initial, ...form.review(state, initial) }));

  return useMemo(() => {
    const issues: Record<string, string> = Object.create(null);
    let error: string | undefined;
    for (const { path, message } of [...seen.issues, ...(state.refusal ?? [])]) {
      const [name = '', ...rest] = path.split('.');
      if (!Object.hasOwn(seen.values, name)) error ??= name ? `${path}: ${message}` : message;
      else if (state.refusal || state.edits.has(name)) {
        issues[name] ??= rest.length > 0 ? `${rest.join('.')}: ${message}` : message;
      }
    }
    const field: Draft<T>['field'] = (name, { type } = {}) => ({
      name,
      ...(type && { type }),
      ...propsFor(
        state.edits.get(name)?.typed ?? shown(form.typeOf(name), seen.values[name], type),
      ),
      'aria-invalid': name in issues,
      onChange: (event) => form.edit(name, readControl(form.typeOf(name), event.target)),
      ...(type?.startsWith('date') && {
        onBlur: ({ target: control }) => {
          const entry = readControl(form.typeOf(name), control);
          if (entry.problem !== form.state.edits.get(name)?.problem) form.edit(name, entry);
        },
      }),
    });
    return {
      values: seen.values as Draft<T>['values'],
      issues: issues as Draft<T>['issues'],
      error,
      conflicts: Object.keys(seen.versions) as DraftField<T>[],
      versions: seen.versions as Draft<T>['versions'],
      refusal: state.refusal && refusalFor(seen, state.refusal),
      isDirty: seen.changed.length > 0,
      isValid: seen.issues.length === 0 && !state.refusal?.length,
      field: (name, options) => field(name, optionsOf('field', options, { type: null })),
      set: (name, value) => form.edit(name, { loose: value }),
      resolve: (name, side) => {
        if (!SIDE[1](side)) throw misuse(`resolve takes a field and ${SIDE[0]}.`);
        form.resolve(name, side, seen.start);
      },
      save: (options) => form.save(seen.start, optionsOf('save', options, SAVE_OPTIONS)),
      reset: () => form.reset(),
    };
  }, [form, state, seen]);
}
