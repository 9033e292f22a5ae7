import { type JsonObject, queryKit, type Rights, type Row, type Stage } from '@stagekit/core';
import { layered, type Rows, valuesIn } from '../rows.js';
import type { Call } from '../service.js';
import { Permit } from './access.js';

type Model = queryKit.ModelInfo;

/** The claims of a token that change when it is renewed, and say nothing of its user. */
const RENEWED_CLAIMS = ['iat', 'exp', 'nbf', 'jti'];

function lasting(key: string, value: unknown): unknown {
  if (RENEWED_CLAIMS.includes(key)) return undefined;
  if (value instanceof Set || value instanceof Map) return [...value];
  return typeof value === 'bigint' ? String(value) : value;
}

/** What one caller may read, of all models and in any state. */
export class Sight {
  readonly #permits = new Map<string, Permit>();
  #key: string | undefined;

  constructor(readonly call: Call) {}

  permit(model: string): Permit {
    const permit =
      this.#permits.get(model) ?? new Permit(this.call, this.call.service.model(model));
    this.#permits.set(model, permit);
    return permit;
  }

  get permits(): Permit[] {
    return Array.from(this.call.service.models.keys(), (model) => this.permit(model));
  }

  /** Whether no instance and no field of any model is kept from the caller. */
  get isAll(): boolean {
    return this.permits.every((permit) => permit.scope('read') === 'all' && !permit.hidden.size);
  }

  get rights(): Rights {
    const hiding = this.permits.filter(({ hidden }) => hidden.size > 0);
    const hidden = Object.fromEntries(hiding.map(({ model, hidden }) => [model.name, [...hidden]]));
    return { isAll: this.isAll, hidden };
  }

  /** A text that callers share only if they may read the same, whatever the data. */
  get key(): string {
    this.#key ??= JSON.stringify(
      this.permits.map((permit) => {
        const scope = permit.scope('read');
        const user = scope === 'by function' ? JSON.stringify(this.call.user, lasting) : null;
        return [typeof scope === 'string' ? scope : scope.where, user, [...permit.hidden].sort()];
      }),
    );
    return this.#key;
  }

  /** A copy of a row, with `null` for what is hidden. */
  masked(model: Model, row: Row): Row {
    const copy = row.slice() as Row;
    for (const name of this.permit(model.name).hidden)
      copy[model.byName.get(name)?.slot as number] = null;
    return copy;
  }

  /** The fields of a row that are not hidden, without its id. */
  fieldsOf(model: Model, row: Row): JsonObject {
    const { id: _, ...values } = this.permit(model.name).visible(valuesIn(model, row));
    return values;
  }
}

/** Says which rows a caller may read in one state. It remembers, so it holds until that changes. */
export class Lens {
  readonly rows: queryKit.RowView;
  readonly #tests = new Map<Model, (row: Row) => boolean>();

  constructor(
    readonly sight: Sight,
    readonly stage: Stage,
  ) {
    this.rows = new queryKit.RowView(stage);
  }

  /** Whether a row of this state is readable. */
  reads(model: Model, row: Row): boolean {
    const test = this.#tests.get(model) ?? this.#remembering(model);
    this.#tests.set(model, test);
    return test(row);
  }

  /** The row with this id, if it exists and is readable. */
  get(model: Model, id: string): Row | undefined {
    const row = this.rows.get(model, id);
    return row && this.reads(model, row) ? row : undefined;
  }

  /** The readable rows that might match, found through the indexes of the condition or of the rule. */
  *candidates(model: Model, ...conditions: queryKit.Condition[]): Iterable<Row> {
    const scope = this.sight.permit(model.name).scope('read');
    if (scope === 'none') return;
    const all = typeof scope === 'string' ? conditions : [...conditions, scope.condition];
    const parts = all.flatMap(queryKit.conjunctsOf);
    for (const row of this.rows.candidates(model, { kind: 'and', parts }))
      if (this.reads(model, row)) yield row;
  }

  /**
   * Whether a row of an earlier state may be shown under the rights of this one. The instance must be
   * readable if it still exists, and the rule must hold for the old values too. Paths go through this
   * state, and through the earlier one at what has been removed since.
   */
  readsPast(model: Model, row: Row, then: Rows): boolean {
    const present = this.rows.get(model, row[0]);
    if (present && !this.reads(model, present)) return false;
    // Anyone may be able to give a new instance a removed one's id, but not its order.
    const follow = layered(this.rows, then, (now, before) => now[1] === before[1]);
    try {
      return this.#test(model, follow)(row);
    } catch {
      // A function may take it for granted that the row's refs lead somewhere.
      return false;
    }
  }

  #remembering(model: Model): (row: Row) => boolean {
    const test = this.#test(model, this.rows.follow);
    if (this.sight.permit(model.name).scope('read') === 'all') return test;
    const known = new Map<string, boolean>();
    return (row) => {
      const isReadable = known.get(row[0]) ?? test(row);
      known.set(row[0], isReadable);
      return isReadable;
    };
  }

  #test(model: Model, follow: queryKit.Follow): (row: Row) => boolean {
    const permit = this.sight.permit(model.name);
    const scope = permit.scope('read');
    if (scope === 'by function') return (row) => permit.mayRead(this.stage, valuesIn(model, row));
    if (typeof scope === 'string') return () => scope === 'all';
    return queryKit.matcher(scope.condition, follow);
  }
}
