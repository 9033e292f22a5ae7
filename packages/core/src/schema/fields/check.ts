import { isError, isThenable, reasonOf } from '../built-ins.js';
import { SchemaError, StageError } from '../errors.js';
import { Refusal, refuse } from './refusal.js';

/** The part of the Standard Schema interface (Zod, Valibot, ArkType) that a check uses. */
export interface StandardSchema {
  readonly '~standard': { readonly validate: (value: unknown) => unknown };
}

/** A rule. It refuses by returning `false` or a message, or by throwing. */
export type Check<T> = ((value: T) => boolean | string | undefined) | StandardSchema;

interface StandardResult {
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
  }[];
}

export function runCheck<T>(check: Check<T>, value: T, message?: string): void {
  const standard = '~standard' in check;
  let verdict: unknown;
  try {
    verdict = standard ? check['~standard'].validate(value) : check(value);
  } catch (error) {
    if (error instanceof StageError) throw error;
    refuse(message ?? reasonOf(error));
  }
  if (isThenable(verdict)) {
    Promise.resolve(verdict).catch(() => {});
    throw new SchemaError('A check must be synchronous. Put rules that wait in beforeCommit.');
  }
  if (standard) {
    const issues = (verdict as StandardResult).issues?.map((issue) => ({
      path: (issue.path ?? []).map((at) => String(typeof at === 'object' ? at.key : at)).join('.'),
      message: message ?? issue.message,
    }));
    if (issues) throw new Refusal(issues);
  } else if (isError(verdict)) refuse(message ?? verdict.message);
  else if (typeof verdict === 'string' || (verdict !== undefined && !verdict)) {
    refuse(message ?? ((verdict as string) || 'fails its check'));
  }
}
