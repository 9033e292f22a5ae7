import { ValidationError } from '@stagekit/core';
import type { Table } from './snapshot.js';

/** Refuses one cell. */
export function refuse(message: string): never {
  throw new ValidationError('The cell', [{ path: '', message }]);
}

/** How a cell names the instances of one model: by id, or else by a label that only one has. */
export class RefNames {
  readonly #table: Table;
  #byLabel: Map<string, string[]> | undefined;

  constructor(table: Table) {
    this.#table = table;
  }

  /** The id that text stands for. Case counts only where labels differ in nothing else. */
  idOf(text: string): string {
    const [id, other] = this.#idsFor(text);
    const { name } = this.#table;
    if (id === undefined) refuse(`no ${name} has this name or id: “${text}”`);
    if (other !== undefined) refuse(`more than one ${name} is called “${text}”. Give its id`);
    return id;
  }

  /** The label of an instance if that leads back to it, and otherwise its id. */
  textOf(id: string): string {
    const row = this.#table.get(id);
    const label = row ? this.#table.labelOf(row) : id;
    const [found, other] = this.#idsFor(label);
    return found === id && other === undefined ? label : id;
  }

  #idsFor(text: string): readonly string[] {
    const table = this.#table;
    const row = table.get(text) ?? table.get(text.trim());
    if (row) return [row[0]];
    this.#byLabel ??= this.#index();
    const ids = this.#byLabel.get(text.trim().toLowerCase()) ?? [];
    const exact = ids.filter((id) => table.labelOf(table.get(id) ?? [id, 0]) === text);
    return exact.length > 0 ? exact : ids;
  }

  #index(): Map<string, string[]> {
    const index = new Map<string, string[]>();
    for (const row of this.#table.rows()) {
      const key = this.#table.labelOf(row).trim().toLowerCase();
      if (!index.get(key)?.push(row[0])) index.set(key, [row[0]]);
    }
    return index;
  }
}
