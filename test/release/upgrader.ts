// A process of the current build, with an IPC channel: `upgrader.ts <version> <file>` or
// `<version> <url> <schema>`. On `{ dieAt }` it opens that release's whole database, and is killed
// at the statement of that number if there is one.
import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';

const [version, where, schema] = process.argv.slice(2);
const { databases, reopen } = await import(`./${version}/program/story.ts`);

process.once('message', async ({ dieAt }) => {
  let count = 0;
  const onStatement = () => count++ === dieAt && process.kill(process.pid, 'SIGKILL');
  const backRepo = schema
    ? postgres(where, { schema, onStatement })
    : sqlite(where, { onStatement });
  const stage = await reopen(backRepo, databases.whole);
  await stage.close();
  process.send({ revision: stage.revision }, () => process.disconnect());
});
process.send('ready');
