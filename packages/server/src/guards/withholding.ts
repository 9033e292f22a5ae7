import { ConflictError, type InstanceKey, IntegrityError, ValidationError } from '@stagekit/core';
import { quotesStorage } from '../problems.js';
import type { Service } from '../service.js';

/**
 * The error of a write for a caller who may not read everything. Core's messages name instances and
 * values, which stands only for those that the caller has named: `own`.
 */
export function withheld(service: Service, error: unknown, own: readonly InstanceKey[]): unknown {
  const isClash = error instanceof IntegrityError || error instanceof ConflictError;
  if (isClash && !quotesStorage(error) && !isRace(error)) {
    return new IntegrityError(
      'This would repeat an id or a unique value, refer to what does not exist, or remove what is still referred to. Nothing was changed.',
    );
  }
  if (!(error instanceof ValidationError)) return error;
  const { message } = error;
  const isAboutAnother =
    [...service.models.keys()].some((model) => message.startsWith(`${model} "`)) &&
    !own.some(({ model, id }) => message.startsWith(`${model} ${JSON.stringify(id)}`));
  if (!isAboutAnother) return error;
  const issue = { path: '', message: 'it would make another instance invalid' };
  return new ValidationError('The change', [issue]);
}

/** A transaction that lost too often names nothing. */
const isRace = (error: Error): boolean =>
  error instanceof ConflictError && error.conflicts.length === 0;
