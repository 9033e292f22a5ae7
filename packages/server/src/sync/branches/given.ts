import {
  FormatError,
  fromStored,
  type InstanceRecord,
  type JsonObject,
  type backRepoKit as kit,
  type LogQuery,
  toRecord,
} from '@stagekit/core';
import { requiredNumber, wholeNumber } from '../../guards/body.js';
import type { Call } from '../../service.js';
import { sentIn } from '../sent.js';

// The arguments of a call about branches, as far as they can be checked without the data.

const TEXT = /^[^\p{Cc}\p{Cs}]{1,200}$/u;
const LARGEST_ORDER = 2 ** 50;

export function textIn(name: string, value: unknown): string {
  if (typeof value === 'string' && TEXT.test(value)) return value;
  throw new FormatError(`The ${name} must be a short line of text.`);
}

export function keyIn(given: unknown): kit.BranchKey {
  const { name, id } = Object(given);
  return { name: textIn('name of a branch', name), id: textIn('id of a branch', id) };
}

export function headIn(given: unknown): kit.BranchHead {
  return { ...keyIn(given), mark: textIn('mark of a branch', Object(given).mark) };
}

export function baseIn(given: unknown): kit.Base {
  const { revision, mark } = Object(given);
  return {
    revision: requiredNumber('revision', revision),
    mark: mark === undefined ? mark : textIn('mark of a commit', mark),
  };
}

export function queryIn(given: unknown): LogQuery {
  const { instance, before, limit } = Object(given);
  return {
    ...(instance && { instance: { model: String(instance.model), id: String(instance.id) } }),
    before: wholeNumber('before', before),
    limit: wholeNumber('limit', limit),
  };
}

/** A commit to a branch, with the server's time, and the user who has signed in as its author. */
export function writeIn(call: Call, given: unknown): kit.BranchWrite {
  const { details, changes } = sentIn(call, given);
  const { mark, onto } = given as JsonObject;
  return {
    ...details,
    time: new Date(),
    mark: textIn('mark of a commit', mark),
    changes,
    onto: onto === undefined ? onto : baseIn(onto),
  };
}

/** Refuses an instance that a stage could not have made, since others will load it unchecked. */
export function verifyRecord({ service }: Call, record: InstanceRecord): void {
  const { model, id, order, values } = record;
  const valid = toRecord(fromStored(service.model(model).modelClass, id, values)).values;
  const isPlaced = typeof order === 'number' && Math.abs(order) < LARGEST_ORDER;
  const isAsStored = (name: string): boolean =>
    JSON.stringify(valid[name]) === JSON.stringify(values[name]);
  if (isPlaced && Object.keys(valid).every(isAsStored)) return;
  throw new FormatError(
    `${model} ${JSON.stringify(id)} needs an order, and every field in its stored form.`,
  );
}
