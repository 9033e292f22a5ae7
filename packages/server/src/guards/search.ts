import { queryKit, type Row, type Stage } from '@stagekit/core';
import { Lens, type Sight } from './sight.js';

type Model = queryKit.ModelInfo;

/** What a search may be told besides its state. */
export interface SearchOptions {
  /** Without it, everything is readable. */
  readonly sight?: Sight | undefined;
  /** A later state, whose rights must allow a row too. */
  readonly today?: Stage | undefined;
  /** Whether those rights decide alone, as they do for history. */
  readonly isHistory?: boolean | undefined;
  /** Is told of each row that was readable in the state, and that `today` keeps back. */
  readonly onWithheld?: (() => void) | undefined;
  /** Is told of each piece of work on a readable row, and may throw to end it. */
  readonly charge?: ((steps: number) => void) | undefined;
}

/** Runs selections on a state as if what the caller may not read were not there. */
export class Search {
  readonly #rows: queryKit.RowView;
  readonly #lens: Lens | undefined;
  readonly #today: Lens | undefined;

  constructor(
    stage: Stage,
    private readonly options: SearchOptions,
  ) {
    this.#rows = new queryKit.RowView(stage);
    const { sight, today = stage, isHistory } = options;
    this.#today = sight && today !== stage ? new Lens(sight, today) : undefined;
    this.#lens = sight && !(isHistory && this.#today) ? new Lens(sight, stage) : undefined;
  }

  /** The matches in order, from the first and up to the selection's end. Hidden values are `null`. */
  run(selection: queryKit.Selection): Row[] {
    const { model, condition, sorts, end } = selection;
    const matches = queryKit.matcher(condition, this.#follow);
    const weight = 1 + selection.paths.length;
    const found: Row[] = [];
    for (const stored of this.#candidates(selection)) {
      if (sorts.length === 0 && found.length >= end) break;
      const row = this.#shown(model, stored, weight);
      if (row && matches(row)) found.push(row);
    }
    if (sorts.length === 0) return found;
    return found
      .map((row) => ({ row, place: queryKit.sortRow(sorts, row, this.#follow) }))
      .sort((a, b) => queryKit.compareSortRows(sorts, a.place, b.place))
      .slice(0, end)
      .map(({ row }) => row);
  }

  /** An index of a hidden field would pick by the real values. */
  #candidates({ model, condition }: queryKit.Selection): Iterable<Row> {
    const isOpen = ({ path }: queryKit.Test): boolean =>
      !this.#isHidden(path.model, path.field.name) && !path.hops.some(this.#isClosed);
    const open = queryKit
      .conjunctsOf(condition)
      .filter((part) => queryKit.testsOf(part).every(isOpen));
    return (
      this.#lens?.candidates(model, ...open) ??
      this.#rows.candidates(model, { kind: 'and', parts: open })
    );
  }

  readonly #follow: queryKit.Follow = (hop, from) => {
    const rows: Row[] = [];
    for (const stored of this.#isClosed(hop) ? [] : this.#rows.follow(hop, from)) {
      const row = this.#shown(hop.to, stored, 1);
      if (row) rows.push(row);
    }
    return rows;
  };

  #shown(model: Model, row: Row, steps: number): Row | undefined {
    const { sight, charge, onWithheld } = this.options;
    if (this.#lens?.reads(model, row) === false) return undefined;
    if (this.#today?.readsPast(model, row, this.#rows) === false) {
      onWithheld?.();
      return undefined;
    }
    charge?.(steps);
    return sight?.permit(model.name).hidden.size ? sight.masked(model, row) : row;
  }

  readonly #isClosed = ({ from, to, field, isBackward }: queryKit.Hop): boolean =>
    this.#isHidden(isBackward ? to : from, field.name);

  #isHidden({ name }: Model, field: string): boolean {
    return this.options.sight?.permit(name).hidden.has(field) ?? false;
  }
}
