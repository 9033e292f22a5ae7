import { type AnyField, type Fields, type ModelClass, model, t } from '@stagekit/core';
import { meets } from './constrain.js';
import { boundMessage, type ModelDraft, optionsOf, type TypeDraft } from './draft.js';

type Classes = ReadonlyMap<ModelDraft | undefined, ModelClass>;

const CLOCKS = { now: () => new Date(), today: () => new Date().toISOString().slice(0, 10) };

function fieldsOf(types: Iterable<readonly [string, TypeDraft]>, classes: Classes): Fields {
  return Object.fromEntries([...types].map(([name, type]) => [name, makeType(type, classes)]));
}

function baseType(
  { kind, options, fields, item, target, of, choices }: TypeDraft,
  classes: Classes,
): AnyField {
  const thunk = (): ModelClass | undefined => classes.get(target);
  if (kind === 'inverse') return t.inverse(thunk, of as string);
  if (kind === 'ref' || kind === 'refs') return t[kind](thunk, options);
  if (kind === 'enum') return t.enum(choices as [string]);
  if (kind === 'object') return t.object(fieldsOf(fields ?? [], classes));
  if (kind === 'array') return t.array(makeType(item as TypeDraft, classes));
  if (kind === 'map') return t.map(makeType(item as TypeDraft, classes));
  return (t[kind] as (options?: object) => AnyField)(options);
}

function makeType(draft: TypeDraft, classes: Classes): AnyField {
  const { optional, fallback, index, ignoreCase, label } = draft;
  let type = baseType(draft, classes);
  for (const bound of draft.strictBounds ?? []) {
    type = type.check(
      (value: unknown) => meets(value, { of: 'value', ...bound }) || boundMessage(bound),
    );
  }
  if (optional) type = type.optional();
  if (fallback)
    type = type.default(typeof fallback === 'string' ? CLOCKS[fallback] : fallback.value);
  if (index) type = index === 'unique' ? type.unique({ ignoreCase }) : type.index();
  return label === undefined ? type : type.meta({ label });
}

/** The classes that the written module would export, made without running any code. */
export function makeModels(drafts: readonly ModelDraft[]): Map<ModelDraft, ModelClass> {
  const classes = new Map<ModelDraft, ModelClass>();
  for (const draft of drafts) {
    const types = [...draft.fields].map(([name, { type }]) => [name, type] as const);
    classes.set(draft, model(draft.name, fieldsOf(types, classes), optionsOf(draft)));
  }
  return classes;
}
