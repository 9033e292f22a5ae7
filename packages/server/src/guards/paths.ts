import { FormatError, queryKit, SchemaError } from '@stagekit/core';
import type { Call } from '../service.js';
import { Permit } from './access.js';

/**
 * A path that a caller asks to filter or sort by. One through a hidden field, or into a model that
 * the caller cannot read, is refused in just the words that a missing one is.
 */
export function permittedPath(call: Call, model: string, text: string): queryKit.Path {
  const permit = ({ name }: { name: string }): Permit => new Permit(call, call.service.model(name));
  try {
    const path = new queryKit.Path(call.service.model(model).info, text);
    const isOpen = ({ from, to, field, isBackward }: queryKit.Hop): boolean =>
      permit(to).couldAllow('read') && !permit(isBackward ? to : from).hidden.has(field.name);
    if (path.hops.every(isOpen) && !permit(path.model).hidden.has(path.field.name)) return path;
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
  }
  throw new FormatError(`${model} has no field ${JSON.stringify(text)} to filter or sort by.`);
}
