import {
  type AnyField,
  fromStored,
  type Instance,
  type Json,
  type JsonObject,
  LimitError,
  ValidationError,
} from '@stagekit/core';
import { IdLedger } from '../id-ledger.js';
import { withCurrentNames } from './current-names.js';
import type { KnownModel } from './known-model.js';

/** An instance as a file gives it, in stored forms or close to them. */
export interface Given<Place> {
  readonly model: KnownModel;
  readonly id: string | undefined;
  readonly values: Readonly<Record<string, unknown>>;
  readonly place: Place;
}

function exactOrLenient(type: AnyField, value: unknown): Json {
  try {
    return type.accept(value);
  } catch (error) {
    // Nobody means 45000 as milliseconds since 1970, which is how it would be read.
    const isBareDate = typeof value === 'number' && type.describe().kind === 'date';
    if (!(error instanceof ValidationError) || isBareDate) throw error;
    return type.parse(value);
  }
}

/** Values from older models, or as a person typed them, in today's stored forms. */
function mended({ fields, modelClass }: KnownModel, given: object): JsonObject {
  const named = withCurrentNames({ kind: 'object', fields }, given) as JsonObject;
  const entries = Object.entries(named).map(([name, value]) => {
    try {
      return [name, exactOrLenient(modelClass.fields[name] as AnyField, value)];
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      const issues = error.issues.map(({ path, message }) => ({
        path: path ? `${name}.${path}` : name,
        message,
      }));
      throw new ValidationError('The value', issues);
    }
  });
  return Object.fromEntries(entries);
}

/** Makes the instances of a file and checks its ids, giving each fault its place. */
export class InstanceMaker<Place> {
  readonly #show: (place: Place, field?: string) => string;
  readonly #ids: IdLedger<Place>;

  constructor(show: (place: Place, field?: string) => string) {
    this.#show = show;
    this.#ids = new IdLedger(show);
  }

  make(given: Given<Place>): Instance {
    try {
      return this.#make(given);
    } catch (error) {
      const { model, id, place } = given;
      if (error instanceof LimitError) {
        throw new LimitError(`${this.#show(place)}: ${error.message}`, { cause: error });
      }
      if (!(error instanceof ValidationError)) throw error;
      const field = error.issues[0]?.path.split('.')[0];
      const title = id === undefined ? model.name : `${model.name} ${JSON.stringify(id)}`;
      throw new ValidationError(`${this.#show(place, field)}: ${title}`, error.issues);
    }
  }

  /** Refuses a ref to an instance that was never made. */
  close(): void {
    this.#ids.close();
  }

  #make({ model, id, values, place }: Given<Place>): Instance {
    let stored = model.reusesNames ? mended(model, values) : (values as JsonObject);
    let instance: Instance;
    try {
      instance = fromStored(model.modelClass, id, stored);
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      stored = mended(model, values);
      instance = fromStored(model.modelClass, id, stored);
    }
    this.#ids.declare(model.name, instance.id, place);
    for (const { name, target = '' } of model.relations) {
      const value = stored[name];
      for (const ref of Array.isArray(value) ? value : [value]) {
        if (typeof ref === 'string') this.#ids.refer(target, ref, place, name);
      }
    }
    return instance;
  }
}
