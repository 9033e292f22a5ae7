import { Comment, Issue, Project, Team, User } from '../../packages/core/test/tracker.js';

export const models = { User, Team, Project, Issue, Comment };

/** The seeds of a test. `SEED` names one, and `RUNS` says how many. */
export function seeds(usual) {
  const { SEED, RUNS } = process.env;
  return SEED ? [Number(SEED)] : Array.from({ length: Number(RUNS ?? usual) }, (_, at) => at + 1);
}

export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const below = (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 3) % bound;
  };
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  return { below, pick, some, oneIn: (odds) => below(odds) === 0 };
}

// UTF-16 and UTF-8 put the last two in opposite orders, and SQL gives a meaning to % and _.
const WORDS = [
  '',
  'a',
  'A',
  'ab',
  'z',
  'Å',
  'ä',
  'ö',
  "o'%_\\",
  '雪',
  'a😀',
  'a\ufb01',
  '\uffee',
  '😀',
];

/** Stored values, by what a field holds. */
const VALUES = {
  text: WORDS,
  status: ['open', 'doing', 'done'],
  number: [-1, 0, 0.5, 2, 10],
  int: [-1, 0, 2, 10],
  decimal: ['-1', '2', '2.0', '2.50', '10', '10.000000000000000001'],
  bigint: ['-5', '0', '9', '10', '9007199254740993'],
  day: ['0900-01-01', '2026-02-28', '2026-12-21'],
  date: ['1969-07-20T20:17:00.000Z', '2026-12-21T00:00:00.000Z', '2026-12-21T00:00:00.001Z'],
  boolean: [true, false],
};

/** For each model, its paths to values with what they hold, and its relations with their targets. */
export const SHAPES = {
  User: {
    values: { name: 'text', 'home.city': 'text', 'home.floor': 'int' },
    relations: { 'issues.*': 'Issue' },
  },
  Team: {
    values: { name: 'text' },
    relations: { 'members.*': 'User', 'members.0': 'User', 'projects.*': 'Project' },
  },
  Project: { values: { name: 'text' }, relations: { team: 'Team', 'issues.*': 'Issue' } },
  Issue: {
    values: {
      title: 'text',
      status: 'status',
      rank: 'number',
      cost: 'decimal',
      views: 'bigint',
      due: 'day',
      seen: 'date',
      urgent: 'boolean',
      'tags.*': 'text',
      'steps.*.hours': 'int',
      'steps.1.text': 'text',
    },
    relations: { project: 'Project', assignee: 'User', 'comments.*': 'Comment' },
  },
  Comment: { values: { text: 'text' }, relations: { issue: 'Issue', author: 'User' } },
};

export const IDS = { User: 5, Team: 3, Project: 4, Issue: 16, Comment: 12 };

export const someId = (d, model) => `${model[0].toLowerCase()}${d.below(IDS[model])}`;

function valuesFor(d, stage, model) {
  const maybe = (value) => (d.oneIn(4) ? null : value);
  const of = (kind) => d.pick(VALUES[kind]);
  const ref = (target) => stage.get(models[target], someId(d, target))?.id ?? null;
  const step = () => ({ text: of('text'), hours: maybe(of('int')) });
  return {
    User: () => ({ name: of('text'), home: maybe({ city: maybe(of('text')), floor: of('int') }) }),
    Team: () => ({ name: of('text'), members: d.some(3, () => ref('User')).filter(Boolean) }),
    Project: () => ({ name: maybe(of('text')), team: maybe(ref('Team')) }),
    Issue: () => ({
      title: of('text'),
      status: of('status'),
      rank: maybe(of('number')),
      cost: maybe(of('decimal')),
      views: of('bigint'),
      due: maybe(of('day')),
      seen: maybe(of('date')),
      urgent: of('boolean'),
      tags: [...new Set(d.some(2, () => of('text')))],
      steps: d.some(2, step),
      project: maybe(ref('Project')),
      assignee: maybe(ref('User')),
    }),
    Comment: () => ({ text: of('text'), issue: ref('Issue'), author: maybe(ref('User')) }),
  }[model]();
}

function create(d, stage, model, id, refs = stage) {
  const values = valuesFor(d, refs, model);
  if (values.issue !== null) stage.add(models[model].from({ id, ...values }));
}

export function populate(d, stage) {
  for (const [model, count] of Object.entries(IDS))
    for (let at = 0; at < count; at++)
      if (!d.oneIn(6)) create(d, stage, model, `${model[0].toLowerCase()}${at}`);
}

/** Adds, removes or changes one instance. `refs` is the stage that says what there is to refer to. */
export function edit(d, stage, { refs = stage, newId = undefined } = {}) {
  const model = d.pick(['User', 'Team', 'Project', 'Issue', 'Issue', 'Comment']);
  const id = someId(d, model);
  if (newId && d.oneIn(6)) return create(d, stage, model, newId, refs);
  const instance = stage.get(models[model], id);
  if (!instance) return create(d, stage, model, id, refs);
  if (d.oneIn(7)) return stage.remove(instance);
  const [field, stored] = d.pick(Object.entries(valuesFor(d, refs, model)));
  if (field === 'issue' && !stored) return;
  const type = models[model].fields[field];
  const { target } = type.describe();
  const find = (each) => each && models[target].ref(each);
  if (field === 'members' && stored[0] && d.oneIn(2)) instance.members.push(find(stored[0]));
  else if (field === 'steps' && instance.steps[0] && d.oneIn(2)) instance.steps[0].hours = 2;
  else if (!target) instance[field] = type.decode(stored);
  else instance[field] = Array.isArray(stored) ? stored.map(find) : find(stored);
}

/** A path, and what it holds: a kind of value, or the id of a model. */
export function somePath(d, model, { single = false, depth = 0 } = {}) {
  const allowed = (entries) =>
    Object.entries(entries).filter(([key]) => !(single && key.includes('*')));
  const relations = allowed(SHAPES[model].relations);
  if (relations.length > 0 && depth < 3 && d.oneIn(2)) {
    const [name, target] = d.pick(relations);
    if (d.oneIn(4)) return [name, target];
    const [rest, kind] = somePath(d, target, { single, depth: depth + 1 });
    return [`${name}.${rest}`, kind];
  }
  return d.oneIn(8) ? ['id', model] : d.pick(allowed(SHAPES[model].values));
}

function someTest(d, model) {
  if (model === 'Issue' && d.oneIn(12))
    return d.pick([
      { project: someId(d, 'Project'), status: d.pick(VALUES.status) },
      { tags: { contains: d.pick(WORDS) } },
      { 'project.team.members': { contains: someId(d, 'User') } },
    ]);
  const [path, kind] = somePath(d, model);
  const value = () => (SHAPES[kind] ? someId(d, kind) : d.pick(VALUES[kind]));
  const orNull = () => (d.oneIn(5) ? null : value());
  const operators = ['eq', 'ne', 'in', 'notIn'];
  if (!SHAPES[kind] && kind !== 'boolean') operators.push('gt', 'gte', 'lt', 'lte');
  if (kind === 'text') operators.push('contains', 'startsWith', 'endsWith');
  if (d.oneIn(3)) return { [path]: orNull() };
  const entry = () => {
    const name = d.pick(operators);
    if (/in$/i.test(name)) return [name, d.some(4, orNull)];
    return [name, name === 'eq' || name === 'ne' ? orNull() : value()];
  };
  return { [path]: Object.fromEntries(d.oneIn(4) ? [entry(), entry()] : [entry()]) };
}

export function someCondition(d, model, depth = 0) {
  const inner = () => someCondition(d, model, depth + 1);
  switch (depth < 3 ? d.below(9) : 9) {
    case 0:
    case 1:
      return { $or: d.oneIn(8) ? [] : [inner(), ...d.some(2, inner)] };
    case 2:
      return { $and: d.some(2, inner) };
    case 3:
      return { $not: inner() };
    case 4:
      return { ...inner(), ...inner() };
    default:
      return someTest(d, model);
  }
}

/** A model's name, and the options of a query of it as plain JSON. */
export function someQuery(
  d,
  model = d.pick(['Issue', 'Issue', 'Issue', 'Comment', 'Project', 'Team', 'User']),
) {
  const key = () => ({ [somePath(d, model, { single: true })[0]]: d.pick(['asc', 'desc']) });
  return [
    model,
    {
      where: d.oneIn(8) ? {} : someCondition(d, model),
      orderBy: d.some(2, key),
      ...(d.oneIn(4) && { locale: d.pick(['sv', 'de']) }),
      ...(d.oneIn(4) && { offset: d.below(3) }),
      ...(d.oneIn(2) && { limit: 1 + d.below(5) }),
    },
  ];
}

export function someInclude(d, model) {
  const [path, target] = d.pick(Object.entries(SHAPES[model].relations));
  const [name] = path.split('.');
  return d.oneIn(3) ? `${name}.${someInclude(d, target)}` : name;
}
