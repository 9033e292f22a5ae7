import { toRecord } from 'stagekit';

const keyOf = ({ model, id }) => `${model} ${id}`;
const listed = (records) =>
  Object.fromEntries(records.map((record) => [keyOf(record), record.values]));

/** Follows a stage's events from its start. The function gives the values of all that it then holds. */
export function watchHeld(stage) {
  const held = new Set();
  stage.on('add', ({ instance }) => held.add(instance));
  stage.on('remove', ({ instance }) => held.delete(instance));
  return () => listed([...held].map((instance) => toRecord(instance)));
}

function pathsIn(where) {
  return Object.entries(where).flatMap(([key, given]) =>
    key.startsWith('$') ? [given].flat().flatMap(pathsIn) : [key],
  );
}

/** The relations that a path has to go through. A ref holds its target's id by itself. */
function relationsOn(path) {
  const names = path.split('.').filter((segment) => !/^(\*|\d+)$/.test(segment));
  const isLastReached = ['issues', 'projects', 'comments'];
  if (names.at(-1) === 'id') names.pop();
  return isLastReached.includes(names.at(-1)) ? names : names.slice(0, -1);
}

/** What some loads keep: their rows from the first on, and all that their includes and paths lead to. */
export function holdingsOf(oracle, loads) {
  const records = [];
  const reach = (record, [name, ...rest]) => {
    records.push(record);
    const { model, value } = name ? oracle.related(record, name) : {};
    for (const id of model ? [value ?? []].flat() : []) {
      const target = oracle.get(model, id);
      if (target) reach(target, rest);
    }
  };
  for (const { model, options } of loads) {
    const { where = {}, orderBy = [], include = [], offset = 0, limit = Infinity } = options;
    const paths = [...pathsIn(where), ...orderBy.flatMap(Object.keys)];
    for (const row of oracle.rows(model, { ...options, offset: 0, limit: offset + limit })) {
      reach(row, []);
      for (const path of include) reach(row, path.split('.'));
      for (const path of paths) reach(row, relationsOn(path));
    }
  }
  return listed(records);
}
