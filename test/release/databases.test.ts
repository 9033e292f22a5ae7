import { describe, expect, test } from 'vitest';
import { releases } from './releases.js';
import { expectReadings, keptReadings, scratchEngines } from './stored.js';

const engines = scratchEngines();

for (const release of releases) {
  const { databases, reopen, sequels } = await release.load('program/story.ts');
  const { readingsOf } = await release.load('program/readings.ts');

  async function expectStage(opening, kept, datedUntil) {
    const stage = await opening;
    try {
      expectReadings(await readingsOf(stage, datedUntil), kept);
    } finally {
      await stage.close();
    }
  }

  for (const [engine, { copy }] of Object.entries(engines)) {
    describe.for(Object.keys(databases))(`${release.version}, ${engine}, %s`, (name) => {
      const database = databases[name];
      const kept = () => keptReadings(release, `${engine}/${name}`);

      test('reads as the release read it, also when it is opened again', async () => {
        const { connect } = await copy(release, name);
        const { opened } = kept();
        await expectStage(reopen(connect(), database), opened);
        await expectStage(reopen(connect(), database), opened);
      });

      test('reads the same with readOnly, which changes nothing', async () => {
        const { connect, contents } = await copy(release, name);
        const before = await contents();
        await expectStage(reopen(connect({ readOnly: true }), database), kept().opened);
        expect((await contents()) === before).toBe(true);
      });

      test.for(Object.keys(sequels))('reads as the release would after %s', async (title) => {
        const { connect } = await copy(release, name);
        const { opened, [title]: after } = kept();
        await expectStage(sequels[title](connect, database), after, Number(opened.revision));
      });

      test('is copied whole to the other engine, and is left as it was', async () => {
        const { connect, contents } = await copy(release, name);
        const target = engines[engine === 'sqlite' ? 'postgres' : 'sqlite'].empty();
        const before = await contents();
        await connect().copyTo(target.connect());
        expect((await contents()) === before).toBe(true);
        await expectStage(reopen(target.connect(), database), kept().opened);
      });
    });
  }
}
