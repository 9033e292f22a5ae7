import { type Faults, issuesOf } from '../import-error.js';
import type { Column } from '../source/table.js';
import type { Directory } from './directory.js';
import type { Junction } from './match.js';
import { refReader } from './ref-reader.js';

/** Gives each instance that a table of pairs mentions the list that it has there. */
export function readJunction(
  { table, model, field, from, to }: Junction,
  directoryOf: (model: string) => Directory,
  faults: Faults,
): void {
  const [owners, targets] = [directoryOf(model.name), directoryOf(field.target as string)];
  const reader = (column: Column, directory: Directory) => {
    const idOf = refReader(table, column, directory);
    return (row: number): string | undefined => {
      try {
        return idOf(column.values[row]);
      } catch (error) {
        for (const { message } of issuesOf(error)) faults.add(table, row, column.name, message);
        return undefined;
      }
    };
  };
  const [ownerAt, targetAt] = [reader(from, owners), reader(to, targets)];
  const lists = new Map<string, string[]>();
  for (const row of table.rows.keys()) {
    const [owner, target] = [ownerAt(row), targetAt(row)];
    if (owner === undefined || target === undefined) continue;
    const list = lists.get(owner) ?? [];
    list.push(target);
    lists.set(owner, list);
  }
  for (const [owner, list] of lists) owners.entry(owner).given.set(field.name, list);
}
