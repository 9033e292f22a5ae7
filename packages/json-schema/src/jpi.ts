import { SchemaError, type Unsubscribe } from '@stagekit/core';
import { Channel, type Listener, type Selector } from './jpi/channel.js';
import { defineProperties } from './jpi/observed-object.js';

export type { JpiEvent } from './jpi/channel.js';
export type { JpiArray } from './jpi/observed-array.js';

/** The methods of a jpi model. A selector is an exact path, or a RegExp over paths. */
export interface JpiModel {
  /** Listens, and returns the function that stops. */
  on(event: string, listener: Listener): Unsubscribe;
  on(event: string, selector: string | RegExp, listener: Listener): Unsubscribe;
  /** Stops a listener, given what `on` was given. */
  off(event: string, listener: Listener): void;
  off(event: string, selector: string | RegExp, listener: Listener): void;
}

/**
 * An observable object with the properties of a JSON Schema, in place of the package `jpi-models`.
 * `Values` may type them.
 */
function Model<Values = Record<string, unknown>>(schema: object): Values & JpiModel {
  if (typeof schema !== 'object' || schema === null) {
    throw new SchemaError('Model takes a schema object. Give JSON text to JSON.parse.');
  }
  const root = {};
  const channel = new Channel(root);
  defineProperties(root, { schema, keys: [], channel });
  if (Object.hasOwn(root, 'on')) {
    throw new SchemaError('"on" at #/properties/on would hide the method. Give it another name.');
  }
  for (const method of ['on', 'off'] as const) {
    const value = (event: string, second: Selector | Listener, third: Listener): unknown =>
      typeof second === 'function'
        ? channel[method](event, undefined, second)
        : channel[method](event, second, third);
    // Existing schemas may have a property named "off", and it stays theirs.
    if (!Object.hasOwn(root, method)) Object.defineProperty(root, method, { value });
  }
  return Object.freeze(root) as Values & JpiModel;
}

// The second name is what require() returns, where Node can require a module.
export { Model as default, Model as 'module.exports' };
