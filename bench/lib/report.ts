import type { Reading, Row } from './row.js';
import { median } from './sampling.js';

/** Each subject's figure from every round, by label. The floor is first, and a failure is empty. */
export type Figures = ReadonlyMap<string, readonly Reading[]>;

/** A measured row, as `--json` writes it. */
export interface Result
  extends Pick<Row, 'name' | 'title' | 'unit' | 'target' | 'beatsPeers' | 'skip'> {
  /** The version of Node. */
  readonly node: string;
  /** Whether the target is met. Absent if there is none, or if the row was skipped. */
  readonly met?: boolean;
  /** Whether Stagekit beat the peers. Absent if it need not, or if they were not measured. */
  readonly ahead?: boolean;
  readonly seconds: number;
  readonly subjects: readonly {
    label: string;
    median: number;
    ratio: number;
    rounds: readonly number[];
    beside: Readonly<Record<string, number>>;
  }[];
}

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

function besideOf(readings: readonly Reading[]): Record<string, number> {
  const medians = Object.keys(readings[0]?.beside ?? {}).map((words) => [
    words,
    median(readings.map(({ beside }) => beside?.[words] ?? NaN)),
  ]);
  return Object.fromEntries(medians);
}

/** Sets a row's figures against its floor and target. A subject that failed misses the target. */
export function resultOf(row: Row, node: string, figures: Figures, seconds: number): Result {
  const { name, title, unit, target, beatsPeers, skip } = row;
  const floor = median((figures.get(row.floor[0]) ?? []).map(({ figure }) => figure));
  const subjects = [...figures].map(([label, readings]) => {
    const rounds = readings.map(({ figure }) => figure);
    const figure = median(rounds);
    return { label, median: figure, ratio: figure / floor, rounds, beside: besideOf(readings) };
  });
  const [, ours, ...peers] = subjects;
  const cost = (figure: number): number => (unit === 'a second' ? -figure : figure);
  const met = ours && target ? cost(ours.ratio) <= cost(target) : undefined;
  const worst = Math.max(...(ours?.rounds ?? []).map(cost));
  const beats = ({ rounds }: (typeof subjects)[number]): boolean =>
    rounds.length > 0 && worst < Math.min(...rounds.map(cost));
  const isRace = ours && beatsPeers && peers.length > 0;
  const ahead = isRace ? ours.rounds.length > 0 && peers.every(beats) : undefined;
  return { name, title, unit, target, beatsPeers, skip, node, met, ahead, seconds, subjects };
}

function verdictOf({ unit, target, beatsPeers, met, ahead }: Result): string {
  const outcome = (holds?: boolean): string =>
    holds === undefined ? 'not judged' : holds ? 'met' : 'MISSED';
  const aims = [
    target && `target ${unit === 'a second' ? 'at least ' : ''}${target}× ${outcome(met)}`,
    beatsPeers && `ahead of peers ${outcome(ahead)}`,
  ];
  return aims.filter(Boolean).join(', ') || 'no target';
}

/** How many of the targets and of the races with peers were won, and which were not. */
export function formatSummary(results: readonly Result[]): string {
  const tally = (aim: 'met' | 'ahead', words: string): string[] => {
    const judged = results.filter((result) => result[aim] !== undefined);
    const missed = judged.filter((result) => !result[aim]).map(({ name }) => name);
    if (judged.length === 0) return [];
    const count = `${judged.length - missed.length} of ${judged.length} ${words}.`;
    return [missed.length > 0 ? `${count} Missed: ${missed.join(' ')}` : count];
  };
  return [
    ...tally('met', 'targets met'),
    ...tally('ahead', 'rows ahead of every peer in every round'),
  ].join('\n');
}

/** A line for each subject: its median, its ratio to the floor, and its range over the rounds. */
export function formatRow(result: Result): string {
  const heading = `${result.title} [${result.name}, Node ${result.node}]`;
  if (result.skip) return `${heading}\n  Skipped: ${result.skip}.`;
  const lines = result.subjects.map(({ label, median, ratio, rounds, beside }, at) => {
    if (rounds.length === 0) return `  ${label.padEnd(15)}  FAILED`;
    const range = `(${digits(Math.min(...rounds))} to ${digits(Math.max(...rounds))})`;
    const cells = [
      label.padEnd(15),
      `${digits(median)} ${result.unit}`.padStart(16),
      (at === 0 ? 'floor' : `${digits(ratio)}×`).padStart(7),
      ...Object.entries(beside).map(([words, figure]) => `${digits(figure).padStart(6)} ${words}`),
      (label === 'Stagekit' ? verdictOf(result) : '').padEnd(18),
      rounds.length > 1 ? range : '',
    ];
    return `  ${cells.join('  ')}`.trimEnd();
  });
  return [heading, ...lines].join('\n');
}
