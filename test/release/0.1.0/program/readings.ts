const orRefusal = (promise) =>
  promise.catch((error) => {
    if (error.code !== 'HISTORY') throw error;
    return 'refused';
  });

async function recordsAt(stage, revision) {
  const past = await stage.at(revision);
  const records = past.records();
  await past.close();
  return records;
}

/**
 * All that a stage can tell of its data and history, as JSON text by question. Text keeps the
 * order of keys. Commits after `datedUntil` lose their id and time, which differ on each run.
 */
export async function readingsOf(stage, datedUntil = Infinity) {
  const last = stage.revision;
  const log = async (options) =>
    (await stage.log(options)).map(({ revision, id, time, message, author, counts }) => ({
      ...{ revision, message, author, counts },
      ...(revision <= datedUntil && { id, time }),
    }));
  const found = {
    revision: last,
    records: stage.records(),
    log: await log(),
    'a page of the log': await log({ before: 12, limit: 4 }),
  };
  for (const model of Object.values(stage.models).map((each) => each.modelName)) {
    const ids = found.records.filter((record) => record.model === model).map(({ id }) => id);
    for (const id of [...ids, 'two', 'three', 'unknown']) {
      found[`log of ${model} ${id}`] = await log({ instance: { model, id } });
    }
  }
  for (let revision = 0; revision <= last; revision++) {
    found[`at ${revision}`] = await orRefusal(recordsAt(stage, revision));
    const spans = [[revision, revision + 1]];
    if (revision % 5 === 0) spans.push([revision, last], [revision + 4, revision]);
    for (const [from, to] of spans) {
      found[`diff ${from} to ${to}`] = await orRefusal(stage.diff(from, to));
    }
  }
  return Object.fromEntries(
    Object.entries(found).map(([key, each]) => [key, JSON.stringify(each)]),
  );
}
