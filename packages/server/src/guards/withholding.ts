import {
  ConflictError,
  type InstanceKey,
  IntegrityError,
  StageError,
  ValidationError,
} from '@stagekit/core';
import { keyOf } from '../keys.js';
import { isPassing, placed, quotesStorage } from '../problems.js';
import type { Sight } from './sight.js';

/**
 * The error of a write for a caller who may not read everything. Core's messages name instances and
 * values, which stands only for those that the caller has named: `own`.
 */
export function withheld(sight: Sight, error: unknown, own: readonly InstanceKey[]): unknown {
  if (!(error instanceof StageError) || isPassing(error) || quotesStorage(error)) return error;
  const keys = new Set(own.map(keyOf));
  const places = error.places
    .filter((place) => keys.has(keyOf(place)))
    .map(({ model, id, path }) => {
      const isHidden = sight.permit(model).hidden.has(path.split('.')[0] as string);
      return { model, id, path: isHidden ? '' : path };
    });
  const isClash = error instanceof IntegrityError || error instanceof ConflictError;
  if (isClash && !isRace(error)) {
    return new IntegrityError(
      'This would repeat an id or a unique value, refer to what does not exist, or remove what is still referred to. Nothing was changed.',
      { places },
    );
  }
  if (!(error instanceof ValidationError)) return placed(error, places);
  const { message } = error;
  const isAboutAnother =
    [...sight.call.service.models.keys()].some((model) => message.startsWith(`${model} "`)) &&
    !own.some(({ model, id }) => message.startsWith(`${model} ${JSON.stringify(id)}`));
  if (!isAboutAnother) return placed(error, places);
  const issue = { path: '', message: 'it would make another instance invalid' };
  return new ValidationError('The change', [issue]);
}

/** A transaction that lost too often names nothing. */
const isRace = (error: Error): boolean =>
  error instanceof ConflictError && error.conflicts.length === 0;
