import type { AnyModels } from '@stagekit/core';

/** What a database's driver gives for the field types that have no JavaScript primitive in SQL. */
export interface NativeTypes {
  readonly boolean: unknown;
  readonly bigint: unknown;
  readonly date: unknown;
  readonly json: unknown;
}

/** A row of the table that holds a `t.refs` field. */
export interface LinkRow {
  source: string;
  position: number;
  target: string;
}

type Declared = { readonly modelName: string; readonly '~fields': unknown };
type Of<Kind> = { '~types': { relation: { kind: Kind } } };
type Members<Models> = Models extends readonly (infer Item)[] ? Item : Models[keyof Models];

type Native<Value, N extends NativeTypes> = [Value] extends [string | number]
  ? Value
  : [Value] extends [boolean]
    ? N['boolean']
    : [Value] extends [bigint]
      ? N['bigint']
      : [Value] extends [Date]
        ? N['date']
        : [Value] extends [Uint8Array]
          ? Uint8Array
          : N['json'];

type Cell<Field, N extends NativeTypes> = Field extends { '~types': { value: infer Value } }
  ? (Field extends Of<'ref'> ? string : Native<NonNullable<Value>, N>) | (Value & null)
  : never;

type Stamps<M, N extends NativeTypes> = M extends new (
  init: never,
) => { createdAt: Date; updatedAt: Date }
  ? { createdAt: N['date']; updatedAt: N['date'] }
  : unknown;

type ModelRow<Fields, N extends NativeTypes> = {
  id: string;
  _stagekit_order: number;
  _stagekit_revision: number;
} & {
  [K in keyof Fields as Fields[K] extends Of<'refs' | 'inverse'> ? never : K]: Cell<Fields[K], N>;
};

type LinkNames<M> = M extends Declared
  ? {
      [K in keyof M['~fields'] & string]: M['~fields'][K] extends Of<'refs'>
        ? `${M['modelName']}_${K}`
        : never;
    }[keyof M['~fields'] & string]
  : never;

/** The tables that hold these models, as Kysely's database type. */
export type TablesOf<Models, N extends NativeTypes> = unknown extends Models
  ? AnyModels
  : {
      [M in Extract<Members<Models>, Declared> as M['modelName']]: ModelRow<M['~fields'], N> &
        Stamps<M, N>;
    } & Record<LinkNames<Members<Models>>, LinkRow>;
