import { SHAPES } from './random.js';

// Answers queries from plain records, slowly and with nothing of Stagekit's.

const sign = (a, b) => (a < b ? -1 : Number(a > b));
const exact = (text) => {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(20, '0'));
};

function compare(path, a, b, locale?) {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (/(cost|views)$/.test(path)) return sign(exact(a), exact(b));
  const isText = /(name|title|text|city|\bid)$/.test(path);
  return locale && isText ? a.localeCompare(b, locale) : sign(a, b);
}

const INVERSES = {
  'User.issues': 'assignee',
  'Team.projects': 'team',
  'Project.issues': 'project',
  'Issue.comments': 'issue',
};

export class Oracle {
  /** `records` are as `stage.records()` gives them. */
  constructor(readonly records) {}

  get(model, id) {
    return this.records.find((record) => record.model === model && record.id === id);
  }

  /** The records that one relation of a record leads to, or their ids. */
  related(record, name) {
    const [, model] =
      Object.entries(SHAPES[record.model].relations).find(([key]) => key.split('.')[0] === name) ??
      [];
    const mirrored = INVERSES[`${record.model}.${name}`];
    if (!mirrored) return { model, value: record.values[name] };
    const referrers = this.records.filter(
      (r) => r.model === model && r.values[mirrored] === record.id,
    );
    return { model, value: referrers.map(({ id }) => id) };
  }

  valuesOn(record, path) {
    let found = [{ model: record.model, value: record.id }];
    for (const segment of path.split('.')) {
      found = found.flatMap(({ model, value }) => {
        if (segment === '*') return (value ?? []).map((item) => ({ model, value: item }));
        if (!model || typeof value !== 'string')
          return [{ model, value: value?.[segment] ?? null }];
        if (segment === 'id') return [{ value }];
        const target = this.get(model, value);
        return [target ? this.related(target, segment) : { value: null }];
      });
    }
    return found.map(({ value }) => value);
  }

  holds(record, where) {
    return Object.entries(where).every(([key, given]) => {
      if (key === '$and') return given.every((part) => this.holds(record, part));
      if (key === '$or') return given.some((part) => this.holds(record, part));
      if (key === '$not') return !this.holds(record, given);
      const operators = given !== null && typeof given === 'object' ? given : { eq: given };
      return this.valuesOn(record, key).some((value) =>
        Object.entries(operators).every(([name, operand]) => passes(key, value, name, operand)),
      );
    });
  }

  /** The records that a query picks, in order. */
  rows(model, { where = {}, orderBy = [], locale, offset = 0, limit = Infinity }) {
    const order = (a, b) => {
      for (const [path, direction] of orderBy.flatMap(Object.entries)) {
        const found = compare(path, this.valuesOn(a, path)[0], this.valuesOn(b, path)[0], locale);
        if (found) return direction === 'asc' ? found : -found;
      }
      return a.order - b.order;
    };
    return this.records
      .filter((record) => record.model === model && this.holds(record, where))
      .sort(order)
      .slice(offset, offset + limit);
  }

  ids(model, options) {
    return this.rows(model, options).map(({ id }) => id);
  }
}

function passes(path, value, name, operand) {
  const order = (other = operand) => compare(path, value, other);
  if (name === 'eq' || name === 'ne') return (order() === 0) === (name === 'eq');
  if (name === 'in' || name === 'notIn')
    return operand.some((item) => order(item) === 0) === (name === 'in');
  if (value === null) return false;
  if (name === 'contains') return value.includes(operand);
  if (name.endsWith('With')) return value[name](operand);
  return { gt: order() > 0, gte: order() >= 0, lt: order() < 0, lte: order() <= 0 }[name];
}
