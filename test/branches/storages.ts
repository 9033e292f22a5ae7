import { memory, Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { serve } from 'stagekit/server';
import { sqlite } from 'stagekit/sqlite';
import { onTestFinished } from 'vitest';
import { scratchFile } from '../../packages/sqlite-backrepo/test/scratch.js';
import { scratchPostgres } from '../support/scratch-postgres.js';

/** Opens stages on one storage, and closes them all for a restart and when the test ends. */
function place(connect) {
  const closers = [];
  const closeAll = async () => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  onTestFinished(closeAll);
  const open = async (models, options = {}) => {
    const backRepo = await connect(models, options, closers);
    const stage = await Stage.open(models, { ...options, backRepo });
    closers.push(() => stage.close());
    return stage;
  };
  return { open, closeAll };
}

/** Each kind of storage, with a function that makes an empty one. */
export function storages() {
  const schema = scratchPostgres();
  return Object.entries({
    memory() {
      const backRepo = memory();
      return place(() => backRepo);
    },
    SQLite() {
      const file = scratchFile();
      return place(() => sqlite(file, { pollInterval: 5 }));
    },
    PostgreSQL() {
      const { connect } = schema();
      return place(() => connect());
    },
    /** Each stage has a server of its own. */
    http() {
      const backRepo = memory();
      return place(async (models, { migrations }, closers) => {
        const stage = await Stage.open(models, { backRepo, migrations, live: true });
        const server = await serve(stage, { port: 0 });
        closers.push(() => server.close().then(() => stage.close()));
        return http(server.url);
      });
    },
  });
}
