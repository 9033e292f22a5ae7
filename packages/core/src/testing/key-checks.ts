import { expectEqual, expectRefusal } from './expectations.js';
import { Seat } from './models.js';
import type { Check, Trial, TrialStage } from './trial.js';

/** A stage that has committed the seats with these names, such as `A1`, as their ids. */
async function seated(trial: Trial, ...ids: string[]): Promise<TrialStage> {
  const stage = await trial.open();
  for (const id of ids)
    stage.add(new Seat({ id, row: id.charAt(0), number: Number(id.slice(1)), holder: id }));
  await stage.commit();
  return stage;
}

const seat = (stage: TrialStage, id: string): Seat => stage.get(Seat, id) as Seat;

/** What every back repo does with days, and with unique rules of several fields or of case. */
export const keyChecks: readonly Check[] = [
  {
    name: 'keeps days exactly',
    async run(trial) {
      const stage = await trial.open();
      for (const day of ['0001-01-01', '1582-10-10', '2011-12-30', '2024-02-29', '9999-12-31'])
        stage.add(new Seat({ row: 'A', day }));
      await trial.expectStored(stage);
    },
  },
  {
    name: 'lets the values of such rules change hands within one commit',
    async run(trial) {
      const stage = await seated(trial, 'A1', 'B1', 'B2');
      const [first, second, third] = [seat(stage, 'A1'), seat(stage, 'B1'), seat(stage, 'B2')];
      Object.assign(first, { row: 'B', holder: 'b1' });
      Object.assign(second, { row: 'A', holder: 'a1' });
      await trial.expectStored(stage);
      second.row = 'B';
      first.number = 2;
      third.row = 'C';
      third.holder = 'b2';
      await trial.expectStored(stage);
    },
  },
  {
    name: 'refuses a key that two writers reach by setting different fields',
    async run(trial) {
      const [theirs, ours] = [await seated(trial, 'A1', 'B2'), await trial.open()];
      seat(theirs, 'A1').number = 2;
      await theirs.commit();
      seat(ours, 'B2').row = 'A';
      const refused = await ours.commit().then(
        () => false,
        () => true,
      );
      expectEqual(refused, true, 'Whether a duplicate key was refused');
      await trial.expectStored(theirs);
    },
  },
  {
    name: 'ignores case as Unicode does, and keeps apart what differs otherwise',
    async run(trial) {
      const stage = await trial.open();
      for (const holder of ['straße', 'οδος', 'é', 'e', 'i', 'ı', 'İ'])
        stage.add(new Seat({ row: 'A', holder }));
      await trial.expectStored(stage);
      for (const holder of ['STRASSE', 'STRAẞE', 'ΟΔΟΣ', 'οδοσ', 'E\u0301', 'I']) {
        const second = stage.add(new Seat({ row: 'A', holder }));
        await expectRefusal(stage.commit(), 'INTEGRITY');
        stage.remove(second);
      }
    },
  },
  {
    name: 'takes long text in a key of several fields',
    async run(trial) {
      const stage = await trial.open();
      const letter = (at: number): string => String.fromCodePoint(0x20000 + ((at * at) % 40_009));
      const long = Array.from({ length: 3000 }, (_, at) => letter(at)).join('');
      for (const row of [`${long}\\`, `${long}\\\\`])
        stage.add(new Seat({ row, number: 1, holder: row }));
      await trial.expectStored(stage);
    },
  },
];
