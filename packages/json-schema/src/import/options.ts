/** Options of `fromJsonSchema`. */
export interface FromJsonSchemaOptions {
  /** The root model's stored name. By default it comes from `title`, `$ref` or `$id`. */
  readonly name?: string;
  /**
   * Definitions, or the root's name, that become models of their own. A model's property that is a
   * `$ref` to one becomes a `t.ref`, and an array of them a `t.refs`.
   */
  readonly relations?: readonly string[];
  /** The other documents that `$ref` may reach, by address. Nothing is ever fetched. */
  readonly schemas?: Readonly<Record<string, object | boolean>>;
  /** Your own values of `format`. `true` accepts any text. */
  readonly formats?: Readonly<Record<string, ((text: string) => boolean) | true>>;
  /** Keywords to go without: everywhere (`'format'`), or in one place (`'#/properties/a/format'`). */
  readonly ignore?: readonly string[];
}
