import { randomUUID } from 'node:crypto';
import { Stage } from 'stagekit';
import { sqlite } from 'stagekit/sqlite';
import { compileLoops } from './loops.js';
import { literalOf, perTable } from './per-table.js';
import type { Graph, Holder, Schema } from './schema.js';

const find = (name: string, id: string): string =>
  `context.stage.get(context.models.${name}, ${id})`;

/** Stagekit with every option at its default. A graph is on the default back repo unless told. */
export function holderOf({ models, tables }: Schema, graphsOn?: 'sqlite'): Holder {
  const loopsOn = compileLoops(tables, {
    add: (table) =>
      `context.stage.add(new context.models.${table.name}(${literalOf(table, find)}));`,
    find,
  });
  const set = perTable<[unknown, string, number]>(
    tables,
    'context, id, value',
    ({ name, counter }) => `${find(name, 'id')}.${counter} = value;`,
  );

  const open = (file: string): Promise<Stage> => Stage.open(models, { backRepo: sqlite(file) });
  const graphOf = (stage: Stage): Graph => ({
    ...loopsOn({ stage, models }),
    listen(listener) {
      const hear = (event: { newValue: unknown }): void => listener(event.newValue as number);
      for (const { name, counter } of tables) {
        if (counter) stage.on('change', `${name}.${counter}`, hear);
      }
    },
    size: () => Object.values(models).reduce((sum, Model) => sum + stage.all(Model).length, 0),
    commit: () => stage.commit(),
    close: () => stage.close(),
  });

  return {
    openGraph: async () =>
      graphOf(await (graphsOn ? open(`${randomUUID()}.db`) : Stage.open(models))),
    async openSaver(file) {
      const stage = await open(file);
      const graph = graphOf(stage);
      const context = { stage, models };
      return {
        create(input) {
          graph.fill(input);
          return stage.commit();
        },
        update(edits) {
          for (const [at, id, value] of edits) set(at, context, id, value);
          return stage.commit();
        },
        load: graph.size,
        close: () => stage.close(),
      };
    },
  };
}
