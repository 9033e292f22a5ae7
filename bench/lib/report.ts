import type { Row } from './row.js';
import { median } from './sampling.js';

/** Each subject's figure from every round, by label. The floor is first, and a failure is empty. */
export type Figures = ReadonlyMap<string, readonly number[]>;

/** A measured row, as `--json` writes it. */
export interface Result
  extends Pick<Row, 'name' | 'title' | 'unit' | 'target' | 'beatsPeers' | 'skip'> {
  /** Absent if the row has no target, or if what it is judged against was not measured. */
  readonly met?: boolean;
  readonly seconds: number;
  readonly subjects: readonly {
    label: string;
    median: number;
    ratio: number;
    rounds: readonly number[];
  }[];
}

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

/** Sets a row's figures against its floor and target. A subject that failed misses the target. */
export function resultOf(row: Row, figures: Figures, seconds: number): Result {
  const { name, title, unit, target, beatsPeers, skip } = row;
  const floor = median(figures.get(row.floor[0]) ?? []);
  const subjects = [...figures].map(([label, rounds]) => {
    const figure = median(rounds);
    return { label, median: figure, ratio: figure / floor, rounds };
  });
  const [, ours, ...peers] = subjects;
  let met: boolean | undefined;
  if (ours && target) met = ours.ratio <= target;
  if (ours && beatsPeers && peers.length > 0) {
    met = (met ?? true) && peers.every((peer) => ours.median < peer.median);
  }
  return { name, title, unit, target, beatsPeers, skip, met, seconds, subjects };
}

function verdictOf({ target, beatsPeers, met }: Result): string {
  const aims = [target && `${target}×`, beatsPeers && 'ahead of peers'].filter(Boolean);
  if (aims.length === 0) return 'no target';
  const outcome = met ? 'met' : 'MISSED';
  return `target ${aims.join(', ')} ${met === undefined ? 'not judged' : outcome}`;
}

/** A line for each subject: its median, its ratio to the floor, and its range over the rounds. */
export function formatRow(result: Result): string {
  const heading = `${result.title} [${result.name}]`;
  if (result.skip) return `${heading}\n  Skipped: ${result.skip}.`;
  const lines = result.subjects.map(({ label, median, ratio, rounds }, at) => {
    if (rounds.length === 0) return `  ${label.padEnd(15)}  FAILED`;
    const range = `(${digits(Math.min(...rounds))} to ${digits(Math.max(...rounds))})`;
    const cells = [
      label.padEnd(15),
      `${digits(median)} ${result.unit}`.padStart(16),
      (at === 0 ? 'floor' : `${digits(ratio)}×`).padStart(7),
      (label === 'Stagekit' ? verdictOf(result) : '').padEnd(18),
      rounds.length > 1 ? range : '',
    ];
    return `  ${cells.join('  ')}`.trimEnd();
  });
  return [heading, ...lines].join('\n');
}
