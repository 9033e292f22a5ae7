import { autoCommit, Stage } from 'stagekit';
import { http } from 'stagekit/http';
import { indexedDb } from 'stagekit/indexeddb';
import { modelsOf } from './models.js';

/** Opens a stage, and puts what the tests call on `globalThis.app`. */
async function start({ build = 1, partial = false, local = true }) {
  const { Entry, Tally } = modelsOf(build);
  const backRepo = http('/api', { retryFor: 100 });
  const options = { backRepo, live: true, partial, ...(local && { local: indexedDb('copy') }) };
  const stage = await Stage.open({ Entry, Tally }, options);
  const errors: string[] = [];
  stage.on('error', (error) => errors.push(String(error)));
  if (partial) await Promise.all([stage.load(Entry), stage.load(Tally)]);
  const saving = local ? autoCommit(stage, { delay: 5 }) : undefined;
  const tally = () => stage.get(Tally, 'all');
  globalThis.app = {
    /** One operation, which shows in the tally if it is stored twice. */
    async enter(id, values = {}) {
      stage.batch(() => {
        stage.add(new Entry({ id, ...values }));
        tally().count++;
      });
      await (local ? stage.kept() : stage.commit());
    },
    async label(text) {
      tally().label = text;
      await stage.kept();
    },
    flush: () => saving.flush().catch(() => {}),
    view: () => ({
      ids: stage.query(Entry).pluck('id'),
      count: tally().count,
      label: tally().label,
      connection: backRepo.connection.value,
      state: saving?.state,
      refused: saving?.refused.map(({ changes, error }) => ({
        ids: changes.added.map(({ id }) => id),
        places: error.places,
      })),
      errors,
    }),
  };
}

Object.assign(globalThis, { start });
