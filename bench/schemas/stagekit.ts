import { randomUUID } from 'node:crypto';
import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { literalOf, overTables, perTable } from './per-table.js';
import type { Graph, Holder, Input, Schema } from './schema.js';

/** Stagekit on SQLite, with every option at its default. */
export function holderOf({ models, tables }: Schema): Holder {
  const compile = <T extends unknown[]>(parameters: string, body: Parameters<typeof perTable>[2]) =>
    perTable<[Stage, Schema['models'], ...T], unknown>(
      tables,
      `stage, models, ${parameters}`,
      body,
    );
  const find = (name: string, id: string): string => `stage.get(models.${name}, ${id})`;
  const fill = compile<[Input[]]>(
    'rows',
    (table) =>
      `for (const row of rows) stage.add(new models.${table.name}(${literalOf(table, find)}));`,
  );
  const read = compile<[string[]]>(
    'ids',
    ({ name, counter }) =>
      `let sum = 0; for (const id of ids) sum += ${find(name, 'id')}.${counter}; return sum;`,
  );
  const write = compile<[string[]]>(
    'ids',
    ({ name, counter }) => `for (const id of ids) ${find(name, 'id')}.${counter}++;`,
  );
  const set = compile<[string, number]>(
    'id, value',
    ({ name, counter }) => `${find(name, 'id')}.${counter} = value;`,
  );

  const open = (file: string): Promise<Stage> => Stage.open(models, { backRepo: sqlite(file) });
  const graphOf = (stage: Stage): Graph => ({
    fill: (input) => overTables(input, (at, rows) => fill(at, stage, models, rows)),
    read: (ids) => overTables(ids, (at, list) => read(at, stage, models, list)),
    write: (ids) => overTables(ids, (at, list) => write(at, stage, models, list)),
    listen(listener) {
      for (const { name, counter } of tables) {
        if (counter) stage.on('change', `${name}.${counter}`, listener);
      }
    },
    size: () => Object.values(models).reduce((sum, Model) => sum + stage.all(Model).length, 0),
    commit: () => stage.commit(),
    close: () => stage.close(),
  });

  return {
    openGraph: async () => graphOf(await open(`${randomUUID()}.db`)),
    async openSaver(file) {
      const stage = await open(file);
      const graph = graphOf(stage);
      return {
        create(input) {
          graph.fill(input);
          return stage.commit();
        },
        update(edits) {
          for (const [at, id, value] of edits) set(at, stage, models, id, value);
          return stage.commit();
        },
        load: graph.size,
        close: () => stage.close(),
      };
    },
  };
}
