import type { FieldKind, JsonValue, OnDelete } from '@stagekit/core';
import type { Table } from '../source/table.js';

/** A field type that is yet to be written as code, or made for use. */
export interface TypeDraft {
  readonly kind: Exclude<FieldKind, 'duration' | 'enum' | 'tuple' | 'set' | 'union' | 'custom'>;
  readonly options?: {
    readonly maxLength?: number;
    readonly format?: 'multiline';
    readonly scale?: number;
    readonly nonFinite?: true;
    readonly onDelete?: OnDelete;
  };
  readonly fields?: ReadonlyMap<string, TypeDraft>;
  readonly item?: TypeDraft;
  readonly target?: ModelDraft;
  /** The field of `target` that an inverse mirrors. */
  readonly of?: string;
  readonly optional?: boolean;
  readonly index?: 'unique' | 'plain';
  /** A constant, or the time at which the instance is made. */
  readonly fallback?: { readonly value: JsonValue } | 'now';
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
  readonly table: Table;
  readonly ids: readonly string[];
  readonly fields: Map<string, Typed>;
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
  'email',
];

/** The field that best names an instance, if one stands out. */
export function labelOf({ name, fields }: ModelDraft): string | undefined {
  const texts = [...fields.keys()].filter((key) => fields.get(key)?.type.kind === 'string');
  return [`${name.toLowerCase()}name`, ...LABELS]
    .map((label) => texts.find((key) => key.toLowerCase() === label))
    .find(Boolean);
}
