import type { AnyField, Check } from '@stagekit/core';
import type { Shape } from './shape.js';
import type { Fault } from './validate.js';

/** A field type made from a shape, with what the type around it needs to know. */
export interface DraftField {
  readonly type: AnyField;
  /** How many types it is made of. */
  readonly size: number;
  /** A value as the schema sees it, where that differs from the value itself. */
  readonly toJson?: (value: never) => unknown;
  /** It is a `t.json`, which takes null without asking its checks. */
  readonly isJson?: true;
  /** It takes a null that the schema refuses, so the type around it has to check. */
  readonly leaksNull?: boolean;
}

export function jsonOf(field: DraftField | undefined, value: unknown): unknown {
  return field?.toJson && value !== null ? field.toJson(value as never) : value;
}

/** A check that reports each fault at its own path. */
export function checkOf<T>(faultsOf: (value: T) => readonly Fault[]): Check<T> {
  const validate = (value: unknown): object => {
    const issues = faultsOf(value as T);
    return issues.length > 0 ? { issues } : {};
  };
  return { '~standard': { validate } };
}

/** The field with the whole schema as a check, for the rules that its type has no option for. */
export function checked(field: DraftField, shape: Shape): DraftField {
  const check = checkOf((value) => shape.faults(jsonOf(field, value)));
  return { ...field, type: field.type.check(check) };
}
