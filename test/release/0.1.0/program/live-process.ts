// Run by the release: `live-process.js <file>` or `<url> <schema>`, with an IPC channel. It holds a
// live stage with an uncommitted edit, and answers each message with how that action went.
import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';
import { readingsOf } from './readings.js';
import { openEra } from './story.js';

const [where, schema] = process.argv.slice(2);
const connect = (options) =>
  schema ? postgres(where, { schema, ...options }) : sqlite(where, options);
const failureOf = ({ name, code, message }) => ({ error: { name, code, message } });

const { stage, Sample, Label } = await openEra(connect(), 3, { live: true });
const liveFailure = new Promise((_, reject) => stage.on('error', reject));
liveFailure.catch(() => {});
stage.get(Sample, 'absent').string = 'Not committed';

const ACTIONS = {
  commit: async () => (await stage.commit()).revision,
  transaction: () => stage.transaction((draft) => void draft.add(new Label({ text: 'Late' }))),
  prune: () => stage.prune({ before: stage.revision }),
  pull: () => stage.pull(),
  log: () => stage.log(),
  diff: () => stage.diff(1),
  open: async () => (await openEra(connect(), 3)).stage.close(),
  migrate: async () => (await openEra(connect(), 4)).stage.close(),
  listen: () => liveFailure,
  edit: async () => stage.get(Sample, 'absent').string,
  async read() {
    const fresh = (await openEra(connect(), 3)).stage;
    return readingsOf(fresh).finally(() => fresh.close());
  },
};

process.on('message', async (action) => {
  process.send(await ACTIONS[action]().then((value) => ({ value }), failureOf));
});
process.on('disconnect', () => process.exit());
process.send('ready');
