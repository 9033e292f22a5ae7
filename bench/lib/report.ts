import type { Row } from './row.js';
import { median } from './sampling.js';

/** Each subject's figure from every round, by label. */
export type Figures = ReadonlyMap<string, readonly number[]>;

const digits = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 }).format;

function ratioOf(row: Row, figures: Figures, label: string): number {
  return median(figures.get(label) ?? []) / median(figures.get(row.floor[0]) ?? []);
}

/** Whether Stagekit is within the row's target. It is not when either is missing. */
export function meetsTarget(row: Row, figures: Figures): boolean {
  return ratioOf(row, figures, 'Stagekit') <= (row.target ?? NaN);
}

/** A line for each subject: its median, its ratio to the floor, and its range over the rounds. */
export function formatRow(row: Row, figures: Figures): string {
  const outcome = meetsTarget(row, figures) ? 'met' : 'MISSED';
  const verdict = row.target ? `target ${row.target}× ${outcome}` : 'no target';
  const lines = [...figures].map(([label, rounds]) => {
    if (rounds.length === 0) return `  ${label.padEnd(10)}  FAILED`;
    const figure = `${digits(median(rounds))} ${row.unit}`;
    const ratio = label === row.floor[0] ? 'floor' : `${digits(ratioOf(row, figures, label))}×`;
    const range = `(${digits(Math.min(...rounds))} to ${digits(Math.max(...rounds))})`;
    const cells = [
      label.padEnd(10),
      figure.padStart(12),
      ratio.padStart(7),
      (label === 'Stagekit' ? verdict : '').padEnd(18),
      rounds.length > 1 ? range : '',
    ];
    return `  ${cells.join('  ')}`.trimEnd();
  });
  return [`${row.title} [${row.name}]`, ...lines].join('\n');
}
