import { readdirSync } from 'node:fs';

/** A figure, with others to report beside it, each by the words that follow it. */
export interface Reading {
  readonly figure: number;
  readonly beside?: Readonly<Record<string, number>>;
}

/** Measures one figure and checks the results. It has a process and a working folder to itself. */
export type Subject = () => Promise<number | Reading>;

/** A line of the report. A file in `suites/` exports a list of these as `rows`. */
export interface Row {
  /** Selects the row on the command line. */
  readonly name: string;
  readonly title: string;
  /** More is better for a rate, and less for the others. */
  readonly unit: 'ns' | 'µs' | 'ms' | 'bytes' | 'a second';
  /** The worst that Stagekit's figure may be, as a multiple of the floor's. */
  readonly target?: number;
  /** Stagekit's worst round has to be better than every peer's best. */
  readonly beatsPeers?: true;
  /** The heap that its subjects may use, apart from peers. */
  readonly heapMb?: number;
  /** Why the row cannot be measured here. */
  readonly skip?: string;
  readonly floor: readonly [label: string, subject: Subject];
  readonly stagekit: Subject;
  readonly peers?: Readonly<Record<string, Subject>>;
}

const folder = new URL('../suites/', import.meta.url);

/** The rows of one suite. */
export async function loadSuite(name: string): Promise<readonly Row[]> {
  return (await import(new URL(`${name}.ts`, folder).href)).rows;
}

/** The rows of every suite, by the suite's file name. */
export async function loadSuites(): Promise<Map<string, readonly Row[]>> {
  const suites = new Map<string, readonly Row[]>();
  for (const file of readdirSync(folder).sort()) {
    const name = file.replace(/\.ts$/, '');
    suites.set(name, await loadSuite(name));
  }
  return suites;
}

/** A row's subjects by label: the floor, Stagekit, and then the peers. */
export function subjectsOf({ floor, stagekit, peers }: Row): Map<string, Subject> {
  return new Map([floor, ['Stagekit', stagekit], ...Object.entries(peers ?? {})]);
}
