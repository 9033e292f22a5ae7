import type { StoredState } from '../records/back-repo.js';
import type { InstanceRecord } from '../records/change-set.js';
import { LoggedBackRepo } from '../records/logged-back-repo.js';
import type { ModelDescription } from '../schema/fields/description.js';
import type { Store } from '../state/store.js';
import { committedStateOf, recordOf } from './merging/deltas.js';

/**
 * The back repo of a stage that was given none. Nobody else can reach it, so it keeps only the
 * history, and reads the committed instances from the stage itself.
 */
export class DefaultBackRepo extends LoggedBackRepo {
  readonly #store: Store;

  constructor(store: Store) {
    super();
    this.#store = store;
  }

  get revision(): number {
    return this.#store.revision;
  }

  get schema(): ModelDescription[] {
    return this.#store.tables.map(({ model }) => model.describe());
  }

  protected get lastOrder(): number {
    return this.#store.lastCommittedOrder;
  }

  async open(): Promise<void> {}

  async load(): Promise<StoredState> {
    return committedStateOf(this.#store);
  }

  recordOf(model: string, id: string): InstanceRecord | undefined {
    const table = this.#store.tableNamed(model);
    const row = table.committedRow(id);
    return row && recordOf(table, row);
  }

  /** The stage takes the commit in as soon as it is answered. */
  protected store(): void {}
}
