import { type Json, queryKit, type Row, type TypeDescription } from '@stagekit/core';
import type { QueryDialect } from '../dialect.js';
import { type Column, type CompoundIndex, type ModelLayout, ORDER_COLUMN } from '../layout.js';
import {
  ALWAYS,
  all,
  any,
  type Clause,
  clause,
  NEVER,
  parameter,
  quoted,
  unless,
} from './clause.js';
import { Comparisons, exactly, type Filter, joinFilters, UNKNOWN } from './comparisons.js';
import {
  columnTerm,
  type Field,
  isOrdered,
  isText,
  likelyIndex,
  type Term,
  termOf,
} from './terms.js';

type Picking = queryKit.Picking;
type Test = queryKit.Test;
type Path = queryKit.Path;

/** The alias of the table that rows are picked from. */
export const ROOT = 't0';

const ID_TYPE: TypeDescription = { kind: 'ref' };

/** The stored tables, as a build's models see them. */
export interface Tables {
  layoutOf(model: queryKit.ModelInfo): ModelLayout;
  /** Whether the build reads a field's values just as they are stored. */
  isAsStored(model: queryKit.ModelInfo, field: Field): boolean;
}

/** One key of an order that SQL can follow. */
interface Key {
  readonly term: Term;
  readonly sign: 1 | -1;
}

/** Where a test stands in its query. */
interface Place {
  readonly depth: number;
  /** Whether each subquery looks only at what one row leads to. Otherwise it is run once, first. */
  readonly isCorrelated: boolean;
}

/**
 * A picking in SQL. A condition becomes one that holds for every row that passes, and says whether it
 * holds for no other. Null always counts as false, so negation is pushed down to single tests, and
 * goes through `unless`. An order is followed as far as its first key that SQL cannot follow.
 */
export class Translation {
  readonly filter: Filter;
  readonly #picking: Picking;
  readonly #tables: Tables;
  readonly #dialect: QueryDialect;
  readonly #comparisons: Comparisons;
  readonly #index: CompoundIndex | undefined;
  /** Whether an index of the table itself finds the rows to look at. */
  readonly #isNarrow: boolean;
  readonly #keys: Key[] = [];

  constructor(picking: Picking, tables: Tables, dialect: QueryDialect) {
    this.#picking = picking;
    this.#tables = tables;
    this.#dialect = dialect;
    this.#comparisons = new Comparisons(dialect);
    const given = conjuncts(picking.condition).flatMap((part) =>
      part.kind === 'test' && part.path.hops.length === 0 && queryKit.wantedValues(part)
        ? part
        : [],
    );
    const columnOf = ({ path }: { readonly path: Path }): Column | undefined =>
      path.hops.length === 0 ? this.#columnOf(path.model, path.field)?.column : undefined;
    const layout = tables.layoutOf(picking.model);
    this.#index = likelyIndex(layout, new Set(given.map(columnOf)), picking.sorts.map(columnOf));
    this.#isNarrow = given.some((test) => this.#isSought(test));
    this.filter = this.#condition(picking.condition, false);
    for (const { path, sign } of picking.sorts) {
      const isCollated = picking.locale !== undefined && path.type.describe().kind === 'string';
      const term = isCollated ? undefined : this.#valueAlong(path, 0);
      if (!term || !isOrdered(term.type, dialect)) break;
      this.#keys.push({ term, sign });
    }
  }

  /** Whether SQL follows enough of the order to say where the first rows lie. */
  get canOrder(): boolean {
    return this.#keys.length > 0 || this.#picking.sorts.length === 0;
  }

  /** What follows `order by`. */
  get order(): string {
    const terms = this.#keys.flatMap(({ term: { start, ordered }, sign }) =>
      [start?.text ?? [], ordered]
        .flat()
        .map((text) => `${text} ${sign > 0 ? 'asc nulls first' : 'desc nulls last'}`),
    );
    const ties = [`${ROOT}.${ORDER_COLUMN}`, this.#dialect.byCodePoint(`${ROOT}.id`)];
    return [...terms, ...ties].join(', ');
  }

  /**
   * Whether every row that SQL puts after this `sortRow` comes after it in a stage too. Code points
   * put U+E000 to U+FFFF before the astral characters, and UTF-16 puts them after.
   */
  isSettled([id, , ...values]: Row): boolean {
    const isEarly = (text: Json | undefined, sign: number): boolean =>
      (sign > 0 ? /[\ue000-\uffff]/ : /[\ud800-\udbff]/).test(`${text}`);
    return (
      this.#keys.length === values.length &&
      !isEarly(id, 1) &&
      !this.#keys.some(({ term, sign }, at) => isText(term.type) && isEarly(values[at], sign))
    );
  }

  /** Holds for every row that comes no later than this `sortRow`. It needs `canOrder`. */
  upTo([, order, value = null]: Row): Clause {
    const [key] = this.#keys;
    if (!key) return clause`${ROOT}.${ORDER_COLUMN} <= ${parameter(order)}`;
    const { term, sign } = key;
    if (sign < 0)
      return value === null ? ALWAYS : this.#comparisons.beyond(term, '>=', value).clause;
    return any([
      value === null ? NEVER : this.#comparisons.beyond(term, '<=', value).clause,
      term.isNullable ? clause`${term.start?.text ?? term.text} is null` : NEVER,
    ]);
  }

  #condition(condition: queryKit.Condition, isNegated: boolean): Filter {
    if (condition.kind === 'test') {
      const isLeading = !isNegated && !this.#isNarrow && this.#isSought(condition);
      // Correlated subqueries take exponential time on a path that goes round and round.
      const fans = condition.path.hops.filter((hop) => hop.isBackward || hop.field.many).length;
      const filter = this.#test(condition, { depth: 0, isCorrelated: !isLeading && fans < 2 });
      if (!isNegated) return filter;
      return filter.isExact ? exactly(unless(filter.clause)) : UNKNOWN;
    }
    const { kind, parts } = condition;
    const filters = parts.map((part) => this.#condition(part, isNegated !== (kind === 'not')));
    return joinFilters((kind === 'or') === isNegated ? all : any, filters);
  }

  /** Whether an index finds the values that a test wants, at the end of its path. */
  #isSought(test: Test): boolean {
    const { model, field } = test.path;
    if (!queryKit.wantedValues(test)) return false;
    const isFirst = ({ fields: [first] }: (typeof model.keys)[number]): boolean => first === field;
    return field.name === 'id' || field.target !== undefined || model.keys.some(isFirst);
  }

  #test(test: Test, place: Place): Filter {
    const { path, passesAbsent } = test;
    const { depth } = place;
    const hop = path.hops[depth];
    if (!hop) return path.field.many ? this.#listTest(test, place) : this.#valueTest(test, depth);
    const [here, there] = [`t${depth}`, `t${depth + 1}`];
    const { clause: onward, isExact } = this.#test(test, { ...place, depth: depth + 1 });
    const table = `${quoted(this.#tables.layoutOf(hop.to).table.name)} ${there}`;
    const reaching = (outer: string, inner: string): Clause =>
      semiJoin({ outer, inner, table }, onward, place);
    const whenAbsent = passesAbsent && !path.endsEmpty(depth);
    const { field } = hop;
    let holds: Clause;
    if (hop.isBackward && field.many) {
      const link = `l${depth}`;
      const links = `${this.#linksOf(hop.to, field)} ${link}`;
      const join = { outer: `${here}.id`, inner: `${link}.target`, table: links };
      holds = semiJoin(join, reaching(`${link}.source`, `${there}.id`), place);
    } else if (hop.isBackward) {
      holds = reaching(`${here}.id`, `${there}.${this.#nameOf(hop.to, field)}`);
    } else if (field.many) {
      const item = reaching(`l${depth}.target`, `${there}.id`);
      holds = this.#someItem({ model: hop.from, field, at: hop.at, whenAbsent }, item, place);
    } else {
      const ref = `${here}.${this.#nameOf(hop.from, field)}`;
      holds = any([reaching(ref, `${there}.id`), whenAbsent ? clause`${ref} is null` : NEVER]);
    }
    return { clause: holds, isExact };
  }

  #valueTest({ path, operators, passesAbsent }: Test, depth: number): Filter {
    const { model, field, inner } = path;
    const [{ name, operand }] = operators as [Test['operators'][number]];
    const term = this.#termOf(model, field, depth);
    if (!term) return UNKNOWN;
    if (name === queryKit.IN_ANY_CASE) {
      const { folded } = this.#tables.layoutOf(model);
      const column = folded.find((one) => one.field === field.name)?.place;
      if (!column) return UNKNOWN;
      const about = { ...term, column: column.type };
      const inOneCase = termOf(`t${depth}.${quoted(column.name)}`, about, this.#dialect);
      return this.#comparisons.oneOf(inOneCase, operand as Json[]);
    }
    const own = inner.length === 0 ? this.#comparisons.passes(term, operators) : UNKNOWN;
    const word = own.isExact || passesAbsent ? undefined : wordIn(path, operators);
    if (word === undefined) return own;
    const json = `cast(${term.text} as text)`;
    return { clause: this.#comparisons.contains(json, `"${word}"`), isExact: false };
  }

  /** A test of a `t.refs`: of the list, of any item, or of the item at one place. */
  #listTest({ path, operators, passesAbsent }: Test, place: Place): Filter {
    const { model, field } = path;
    const about = {
      type: ID_TYPE,
      column: this.#tables.layoutOf(model).id.type,
      isNullable: false,
    };
    const item = termOf(`l${place.depth}.target`, about, this.#dialect);
    const [segment] = path.inner;
    const at = segment === undefined || segment === '*' ? undefined : Number(segment);
    const some = ({ clause: holds, isExact }: Filter): Filter => {
      const whenAbsent = passesAbsent && at !== undefined;
      return { clause: this.#someItem({ model, field, at, whenAbsent }, holds, place), isExact };
    };
    if (segment !== undefined) return some(this.#comparisons.passes(item, operators));
    const filters = operators.map(({ name, operand }) =>
      name === 'contains' && operand !== null
        ? some(this.#comparisons.oneOf(item, [operand]))
        : UNKNOWN,
    );
    return joinFilters(all, filters);
  }

  #someItem(
    list: { model: queryKit.ModelInfo; field: Field; at: number | undefined; whenAbsent: boolean },
    holds: Clause,
    place: Place,
  ): Clause {
    const link = `l${place.depth}`;
    const table = `${this.#linksOf(list.model, list.field)} ${link}`;
    const join = { outer: `t${place.depth}.id`, inner: `${link}.source`, table };
    const isAt = list.at === undefined ? ALWAYS : clause`${atPlace(link, list.at)}`;
    const isAbsent = list.whenAbsent && unless(semiJoin(join, isAt, { isCorrelated: true }));
    return any([semiJoin(join, all([isAt, holds]), place), isAbsent || NEVER]);
  }

  /** The one value on a path without `*`, unless it lies inside a field. */
  #valueAlong(path: Path, depth: number): Term | undefined {
    const hop = path.hops[depth];
    const { model, field, inner } = path;
    if (!hop && inner.length === 0) return this.#termOf(model, field, depth);
    const refAt = (from: queryKit.ModelInfo, ref: Field, at: number | undefined): string =>
      at === undefined
        ? `t${depth}.${this.#nameOf(from, ref)}`
        : `(select l.target from ${this.#linksOf(from, ref)} l where l.source = t${depth}.id and ${atPlace('l', at)})`;
    if (!hop) {
      const about = {
        type: ID_TYPE,
        column: this.#tables.layoutOf(model).id.type,
        isNullable: true,
      };
      return field.many
        ? termOf(refAt(model, field, Number(inner[0])), about, this.#dialect)
        : undefined;
    }
    const end = this.#valueAlong(path, depth + 1);
    if (!end) return undefined;
    const there = `t${depth + 1}`;
    const table = `${quoted(this.#tables.layoutOf(hop.to).table.name)} ${there}`;
    const text = `(select ${end.text} from ${table} where ${there}.id = ${refAt(hop.from, hop.field, hop.at)})`;
    return termOf(text, { ...end, isNullable: true }, this.#dialect);
  }

  #termOf(model: queryKit.ModelInfo, field: Field, depth: number): Term | undefined {
    const part = this.#columnOf(model, field);
    if (!part || !this.#tables.isAsStored(model, field)) return undefined;
    const index = depth === 0 ? this.#index : undefined;
    return columnTerm(`t${depth}`, this.#tables.layoutOf(model), part, index, this.#dialect);
  }

  #columnOf(
    model: queryKit.ModelInfo,
    { name }: Field,
  ): CompoundIndex['parts'][number] | undefined {
    const layout = this.#tables.layoutOf(model);
    if (name === 'id') return { column: layout.id, type: ID_TYPE };
    const found = layout.values.find(({ field }) => field === name);
    return (
      found && { column: found.place, type: layout.model.fields[found.at - 2] as TypeDescription }
    );
  }

  #nameOf(model: queryKit.ModelInfo, field: Field): string {
    return quoted(this.#columnOf(model, field)?.column.name as string);
  }

  #linksOf(model: queryKit.ModelInfo, { name }: Field): string {
    const { links } = this.#tables.layoutOf(model);
    return quoted(links.find(({ field }) => field === name)?.place.name as string);
  }
}

function conjuncts(condition: queryKit.Condition): queryKit.Condition[] {
  return condition.kind === 'and' ? condition.parts.flatMap(conjuncts) : [condition];
}

function atPlace(link: string, at: number): string {
  return `${link}."position" = ${Math.min(at, Number.MAX_SAFE_INTEGER)}`;
}

/** Holds if `table` has a row whose `inner` is `outer`, and for which a condition holds. */
function semiJoin(
  { outer, inner, table }: Readonly<Record<'outer' | 'inner' | 'table', string>>,
  holds: Clause,
  { isCorrelated }: Pick<Place, 'isCorrelated'>,
): Clause {
  if (holds === NEVER) return NEVER;
  return isCorrelated
    ? clause`exists (select 1 from ${table} where ${inner} = ${outer} and ${holds})`
    : clause`${outer} in (select ${inner} from ${table} where ${holds})`;
}

/** Some text that a field's JSON must hold to pass, if there is any that JSON has no escapes for. */
function wordIn({ type, inner }: Path, operators: Test['operators']): string | undefined {
  const { kind, item } = type.describe();
  const [name, compared] = item ? ['contains', item.kind] : ['eq', inner.length > 0 && kind];
  const { operand } = operators.find((operator) => operator.name === name) ?? {};
  const isWord = typeof operand === 'string' && /^[\w .:@-]+$/.test(operand);
  return isWord && (compared === 'string' || compared === 'enum') ? operand : undefined;
}
