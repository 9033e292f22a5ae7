import type { FieldKind, JsonValue, ModelOptions, OnDelete } from '@stagekit/core';
import type { Table } from '../source/table.js';

/** What a number must be more or less than. */
export interface StrictBound {
  readonly is: '>' | '<';
  readonly than: number;
}

/** Why a value past such a bound is refused. */
export function boundMessage({ is, than }: StrictBound): string {
  return `must be ${is === '>' ? 'more' : 'less'} than ${than}`;
}

/** A field type that is yet to be written as code, or made for use. */
export interface TypeDraft {
  readonly kind: Exclude<FieldKind, 'duration' | 'tuple' | 'set' | 'union' | 'custom'>;
  readonly options?: {
    readonly min?: number | bigint | string;
    readonly max?: number | bigint | string;
    readonly minLength?: number;
    readonly maxLength?: number;
    readonly format?: 'multiline';
    readonly scale?: number;
    readonly nonFinite?: true;
    readonly onDelete?: OnDelete;
  };
  /** The values of an enum. */
  readonly choices?: readonly (string | number)[];
  /** Bounds that are themselves refused, which no option of a type can say. */
  readonly strictBounds?: readonly StrictBound[];
  readonly fields?: ReadonlyMap<string, TypeDraft>;
  readonly item?: TypeDraft;
  readonly target?: ModelDraft;
  /** The field of `target` that an inverse mirrors. */
  readonly of?: string;
  readonly optional?: boolean;
  readonly index?: 'unique' | 'plain';
  /** Its unique values must differ by more than case. */
  readonly ignoreCase?: boolean;
  /** A constant, or the time or the day in UTC at which the instance is made. */
  readonly fallback?: { readonly value: JsonValue | bigint } | 'now' | 'today';
  /** The column's name, where the field's does not show it. */
  readonly label?: string;
}

/** A type, and a column's values as `M.from` takes them for it. */
export interface Typed {
  readonly type: TypeDraft;
  readonly values: readonly unknown[];
}

/** A model with its data, a column at a time. */
export interface ModelDraft {
  readonly name: string;
  readonly className: string;
  /** The table's name, where an import could not tell it from the model's. */
  readonly tableName: string | undefined;
  readonly table: Table;
  readonly ids: readonly string[];
  readonly fields: Map<string, Typed>;
  /** Its keys and its indexes of several fields. */
  readonly unique: string[][];
  readonly indexes: string[][];
}

const LABELS = [
  'name',
  'displayname',
  'fullname',
  'username',
  'lastname',
  'title',
  'label',
  'subject',
];
/** A name such as `companyName`, but not that of a part, a place or a file. */
const OTHER_NAME = /^(?!(first|middle|given|ship|bill|file|street|city|country)).+Name$/;

/** The field that best names an instance, if one stands out. */
function labelOf({ name, fields }: ModelDraft): string | undefined {
  const texts = [...fields.keys()].filter((key) => fields.get(key)?.type.kind === 'string');
  const called = (label: string): string | undefined =>
    texts.find((key) => key.toLowerCase() === label);
  return (
    [`${name.toLowerCase()}name`, ...LABELS].map(called).find(Boolean) ??
    texts.find((key) => OTHER_NAME.test(key)) ??
    called('email')
  );
}

/** The options of a model. */
export function optionsOf(
  draft: ModelDraft,
): Pick<ModelOptions, 'label' | 'unique' | 'indexes' | 'meta'> {
  const [label, { tableName, unique, indexes }] = [labelOf(draft), draft];
  return {
    ...(label && { label }),
    ...(unique.length > 0 && { unique }),
    ...(indexes.length > 0 && { indexes }),
    ...(tableName !== undefined && { meta: { label: tableName } }),
  };
}
