import { type InstanceKey, queryKit, SchemaError, StageError } from '@stagekit/core';
import { settingsOf } from '../options.js';
import type { Served } from '../service.js';
import type { User } from './auth.js';
import type { RuleCondition, WhereRule } from './rules.js';

/** The instances that a rule allows one caller: all, none, those that match, or those that code picks. */
export type Scope = 'all' | 'none' | 'by function' | queryKit.Selection;

/** The scope of a where-rule. A fault in its condition is the server's, and no client is told of it. */
export function scopeOf(
  model: Served,
  rule: WhereRule,
  user: User | null,
  cause?: InstanceKey,
): Scope {
  return parsed(model, user ? rule.where({ user, cause }) : (rule.guests ?? false));
}

function parsed({ name, info }: Served, where: RuleCondition): Scope {
  if (typeof where === 'boolean') return where ? 'all' : 'none';
  const refuse = (reason: string, cause?: unknown): never => {
    throw new StageError('USAGE', `A where-rule of ${name} is not valid. ${reason}`, { cause });
  };
  if (where instanceof Promise) {
    where.catch(() => {});
    refuse('It must be synchronous.');
  }
  // A selection would take either of these for a test that everything passes.
  if (where === undefined || typeof where === 'function')
    refuse('It must give a condition, true or false.');
  try {
    const selection = new queryKit.Selection(info, { where });
    return Object.keys(selection.where).length === 0 ? 'all' : selection;
  } catch (cause) {
    if (!(cause instanceof StageError)) throw cause;
    return refuse(cause.message, cause);
  }
}

/** The instances whose owner field holds a user's id. An enum may not be able to hold it. */
export function ownedBy({ info }: Served, owner: string, { id }: User): Scope {
  try {
    return new queryKit.Selection(info, { where: { [owner]: id } }, { spelling: 'json' });
  } catch (error) {
    if (error instanceof StageError && error.code === 'VALIDATION') return 'none';
    throw error;
  }
}

/** Refuses a malformed where-rule, and a misspelt path in what it gives for a user with only an id. */
export function checkWhereRule(title: string, model: Served, rule: WhereRule): void {
  if (typeof settingsOf(title, rule, ['where', 'guests']).where !== 'function')
    throw new StageError('USAGE', `${title} needs { where: ({ user }) => condition }.`);
  scopeOf(model, rule, null);
  try {
    scopeOf(model, rule, { id: 'user' });
  } catch (error) {
    if (error instanceof StageError && error.cause instanceof SchemaError) throw error;
  }
}

/** Whether a condition that holds could cease to by a new ref to an instance that it read. */
export function fearsReferrers(condition: queryKit.Condition, isNegated = false): boolean {
  if (condition.kind === 'test')
    return isNegated && condition.path.hops.some(({ isBackward }) => isBackward);
  const flips = condition.kind === 'not';
  return condition.parts.some((part) => fearsReferrers(part, isNegated !== flips));
}
