import {
  describe,
  type FieldDescription,
  type Instance,
  type JsonObject,
  type ModelClass,
  type ModelDescription,
  queryKit,
  type Stage,
  StageError,
  type TransactionOptions,
  toRecord,
} from '@stagekit/core';
import type { User } from './guards/auth.js';
import { limitsOf, type ServerLimits, type ServerOptions } from './options.js';
import { fromStorage, Refusal } from './problems.js';
import { DEFAULT_PREFIX } from './wire/protocol.js';

/** A model as the routes need it. */
export interface Served {
  readonly name: string;
  readonly modelClass: ModelClass;
  readonly info: queryKit.ModelInfo;
  readonly description: ModelDescription;
  readonly fields: ReadonlyMap<string, FieldDescription>;
}

/** One request, and who sent it. */
export interface Call {
  readonly service: Service;
  readonly request: Request;
  readonly user: User | null;
}

/** What Hono carries from the middleware to a route. */
export interface CallEnv {
  Variables: { call: Call };
}

/** A stage and the settings under which it is served. */
export class Service {
  readonly stage: Stage;
  readonly options: ServerOptions;
  readonly prefix: string;
  readonly limits: ServerLimits;
  readonly models = new Map<string, Served>();
  readonly report: (error: unknown) => void;

  constructor(stage: Stage, options: ServerOptions) {
    const { prefix = DEFAULT_PREFIX, onError = console.error } = options;
    this.stage = stage;
    this.options = options;
    this.prefix = prefix;
    this.limits = limitsOf(options);
    // A reporter that fails must not take the answer, or the process, with it.
    this.report = (error) => void (async () => onError(error))().catch(console.error);
    for (const modelClass of Object.values(stage.models)) {
      const description = describe(modelClass);
      const fields = new Map(description.fields.map((field) => [field.name, field]));
      this.models.set(description.name, {
        name: description.name,
        modelClass,
        info: queryKit.infoOf(modelClass),
        description,
        fields,
      });
    }
  }

  model(name: string): Served {
    const model = this.models.get(name);
    if (model) return model;
    throw new Refusal(404, `There is no model ${JSON.stringify(name)}.`);
  }

  async identify(request: Request): Promise<Call> {
    const user = (await this.options.auth?.(request)) || null;
    if (user && (typeof user.id !== 'string' || user.id === ''))
      throw new StageError('USAGE', 'auth() must give null, or a user whose id is a string.');
    return { service: this, request, user };
  }

  /** The stage's `transaction`, which tells the failures of storage from those of `handler`. */
  async transaction<T>(
    handler: (draft: Stage) => T | Promise<T>,
    options: TransactionOptions,
  ): Promise<T> {
    let thrown: unknown;
    const run = async (draft: Stage): Promise<T> => {
      try {
        return await handler(draft);
      } catch (error) {
        thrown = error;
        throw error;
      }
    };
    try {
      return await this.stage.transaction(run, options);
    } catch (error) {
      throw error === thrown ? error : fromStorage(error);
    }
  }

  /** Runs a synchronous `read` on the latest committed state. */
  readCommitted<T>(read: (view: Stage) => T): Promise<T> {
    // A clean stage is the committed state, and spares the draft from loading what it scans.
    return this.transaction((draft) => read(this.stage.isDirty() ? draft : this.stage), {
      hooks: false,
    });
  }
}

/** An instance's JSON form. It is frozen, because rules and hooks see it before it is used. */
export function valuesOf(instance: Instance): JsonObject {
  return Object.freeze({ id: instance.id, ...toRecord(instance).values });
}
