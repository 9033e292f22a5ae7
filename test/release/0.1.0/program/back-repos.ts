// Back repos as someone else would have written them against this release.
import {
  type BackRepo,
  type ChangeSet,
  type Commit,
  type InstanceRecord,
  backRepoKit as kit,
  type ModelDescription,
  type Row,
} from 'stagekit';

/** What the back repos on one storage share. It goes through JSON, as it would in a file. */
export class Shelf {
  revision = 0;
  readonly records = new Map<string, string>();
  horizon = 0;
  log: { commit: Commit; deltas: string }[] = [];
  readonly listeners = new Set<() => void>();
  queue: Promise<unknown> = Promise.resolve();

  all(): InstanceRecord[] {
    return [...this.records.values()].map((text) => JSON.parse(text));
  }

  write({ added, updated, removed }: ChangeSet): void {
    for (const { model, id } of removed) this.records.delete(`${model}/${id}`);
    for (const record of added) {
      this.records.set(`${record.model}/${record.id}`, JSON.stringify(record));
    }
    for (const { model, id, fields, order } of updated) {
      const record = JSON.parse(this.records.get(`${model}/${id}`) as string);
      for (const [name, { newValue }] of Object.entries(fields)) record.values[name] = newValue;
      record.order = order?.newValue ?? record.order;
      this.records.set(`${model}/${id}`, JSON.stringify(record));
    }
  }
}

/** Only the four methods that are required. */
export function fourMethods(shelf: Shelf): BackRepo {
  let models: readonly ModelDescription[] = [];
  return {
    async open({ schema }) {
      models = schema;
    },
    async load() {
      const rows = new Map(models.map(({ name }): [string, Row[]] => [name, []]));
      for (const { model, id, order, values } of shelf.all()) {
        const fields = models.find(({ name }) => name === model)?.fields ?? [];
        rows.get(model)?.push([id, order, ...fields.map(({ name }) => values[name] ?? null)]);
      }
      return { revision: shelf.revision, rows };
    },
    async commit({ parent, changes, id, time, message, author, counts }) {
      if (parent !== shelf.revision) return 'stale';
      shelf.write(changes);
      return { commit: { revision: ++shelf.revision, id, time, message, author, counts } };
    },
    async close() {},
  };
}

/** Also `history`, on the functions of `backRepoKit`, and `subscribe` and `lock`. */
export function withCapabilities(shelf: Shelf): BackRepo {
  const plain = fourMethods(shelf);
  const deltasOf = (from: number, to: number): kit.ReverseDelta[] =>
    shelf.log
      .filter(({ commit }) => commit.revision > from && commit.revision <= to)
      .flatMap(({ deltas }) => JSON.parse(deltas));

  return {
    ...plain,
    async commit(request) {
      const answer = plain.commit(request);
      // The commit is stored by now, and no reader may come between it and its log entry.
      if (shelf.revision > shelf.horizon + shelf.log.length) {
        const { id, time, message, author, counts, changes } = request;
        const deltas = [...kit.changesByModel(changes)].map(([model, group]) =>
          kit.reverseDelta(model, group),
        );
        const commit = { revision: shelf.revision, id, time, message, author, counts };
        shelf.log.push({ commit, deltas: JSON.stringify(deltas) });
        for (const notify of shelf.listeners) setTimeout(notify);
      }
      return answer;
    },
    history: {
      async log({ instance, before = Infinity, limit }) {
        const touches = ({ revision }: Commit) =>
          !instance ||
          kit
            .touchedIds(deltasOf(revision - 1, revision))
            .get(instance.model)
            ?.has(instance.id);
        const commits = shelf.log.map(({ commit }) => commit).reverse();
        return commits.filter((each) => each.revision < before && touches(each)).slice(0, limit);
      },
      async diff(from, to = shelf.revision) {
        const { revision, horizon } = shelf;
        if (!kit.isSpanKept(from, to, { revision, horizon, barrier: 0 })) return 'pruned';
        const span = deltasOf(from, to);
        const touched = kit.touchedIds(span);
        const latest = shelf.all().filter(({ model, id }) => touched.get(model)?.has(id));
        return { revision: to, changes: kit.changesOfSpan(span, deltasOf(to, revision), latest) };
      },
      async prune(before) {
        shelf.log = shelf.log.filter(({ commit }) => commit.revision >= before);
        shelf.horizon = shelf.revision - shelf.log.length;
      },
    },
    subscribe(notify) {
      const listener = () => notify();
      shelf.listeners.add(listener);
      return () => void shelf.listeners.delete(listener);
    },
    lock(work) {
      const turn = shelf.queue.then(work);
      shelf.queue = turn.catch(() => {});
      return turn;
    },
  };
}
