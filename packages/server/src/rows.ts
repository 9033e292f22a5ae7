import { type JsonObject, queryKit, type Row } from '@stagekit/core';

type Model = queryKit.ModelInfo;

/** The rows of one state. */
export interface Rows {
  get(model: Model, id: string): Row | undefined;
  readonly follow: queryKit.Follow;
}

/** The row of an instance's values. Its order is 0 unless it is given. */
export function rowOf({ fields }: Model, values: JsonObject, order = 0): Row {
  return [values.id as string, order, ...fields.map(({ name }) => values[name] ?? null)];
}

/** A row's JSON form. It is frozen, because rules and hooks see it before it is used. */
export function valuesIn({ fields }: Model, row: Row): JsonObject {
  const values = fields.map(({ name, slot }) => [name, row[slot]]);
  return Object.freeze({ id: row[0], ...Object.fromEntries(values) });
}

/**
 * Follows hops through `main`, and through `other` at an instance that `main` lacks. `isSame` says
 * whether the rows of one id in both are one instance.
 */
export function layered(
  main: Rows,
  other: Rows,
  isSame?: (inMain: Row, inOther: Row) => boolean,
): queryKit.Follow {
  const inMain = (model: Model, id: string): Row | undefined => {
    const row = main.get(model, id);
    const twin = row && isSame && other.get(model, id);
    return twin && !isSame(row, twin) ? undefined : row;
  };
  return (hop, from) => {
    if (hop.isBackward) return (inMain(hop.from, from[0]) ? main : other).follow(hop, from);
    return queryKit
      .idsAlong(hop, from)
      .map((id) => inMain(hop.to, id) ?? other.get(hop.to, id))
      .filter((row) => row !== undefined);
  };
}

/** A state made of another and the rows that differ from it. */
export class Overlay implements Rows {
  readonly #rows = new Map<Model, Map<string, Row | undefined>>();
  readonly #referrers = new Map<object, Map<string, Row[]>>();

  constructor(private readonly under: Rows) {}

  get(model: Model, id: string): Row | undefined {
    const rows = this.#rows.get(model);
    return rows?.has(id) ? rows.get(id) : this.under.get(model, id);
  }

  set(model: Model, id: string, row: Row | undefined): void {
    this.#rows.set(model, (this.#rows.get(model) ?? new Map()).set(id, row));
    for (const field of model.refs) this.#referrers.delete(field);
  }

  readonly follow: queryKit.Follow = (hop, from) => {
    if (!hop.isBackward) {
      const rows = queryKit.idsAlong(hop, from).map((id) => this.get(hop.to, id));
      return rows.filter((row) => row !== undefined);
    }
    const differing = this.#rows.get(hop.to);
    const unchanged = [...this.under.follow(hop, from)].filter(([id]) => !differing?.has(id));
    return unchanged.concat(this.#referrersBy(hop).get(from[0]) ?? []);
  };

  #referrersBy(hop: queryKit.Hop): Map<string, Row[]> {
    const known = this.#referrers.get(hop.field);
    if (known) return known;
    const byTarget = new Map<string, Row[]>();
    for (const row of this.#rows.get(hop.to)?.values() ?? [])
      for (const id of row ? queryKit.idsAlong(hop, row) : [])
        if (!byTarget.get(id)?.push(row as Row)) byTarget.set(id, [row as Row]);
    this.#referrers.set(hop.field, byTarget);
    return byTarget;
  }
}
