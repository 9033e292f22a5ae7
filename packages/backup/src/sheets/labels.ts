import { FormatError, IntegrityError } from '@stagekit/core';
import type { ReadRow } from './row-reader.js';

/** Finds instances by label, for the columns that show whom a ref refers to. */
export class Labels {
  readonly #byModel = new Map<string, Map<string, Set<string>>>();

  add(model: string, label: string, id: string): void {
    const labels = this.#byModel.get(model) ?? new Map<string, Set<string>>();
    this.#byModel.set(model, labels.set(label, (labels.get(label) ?? new Set<string>()).add(id)));
  }

  /** Whether a row gives a ref by its label alone. */
  static areNeededBy({ labels, values }: ReadRow): boolean {
    return labels.some(([field]) => !values[field]);
  }

  /**
   * Fills each empty ref from its label. Beside an id, a label that names nobody is only out of
   * date, but one that names somebody else means that a person edited just one of the two.
   */
  apply({ model, values, labels, place: { header, line } }: ReadRow): void {
    for (const [field, label] of labels) {
      const target = model.relations.find(({ name }) => name === field)?.target ?? '';
      const ids = this.#byModel.get(target)?.get(label);
      const id = values[field] as string | null | undefined;
      if (id && (!ids || ids.has(id))) continue;
      const where = header.show(line, header.indexOf(`${field}.label`));
      const shown = JSON.stringify(label);
      if (id) {
        throw new FormatError(
          `${where}: ${shown} is another ${target} than ${JSON.stringify(id)}, which "${field}" ` +
            'gives. Empty the cell that is wrong.',
        );
      }
      if (ids?.size !== 1) {
        throw new IntegrityError(
          `${where}: ${ids ? 'more than one' : 'no'} ${target} is labelled ${shown}. ` +
            `Give its id under "${field}".`,
        );
      }
      [values[field]] = ids;
    }
  }
}
