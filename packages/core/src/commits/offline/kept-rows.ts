import type { Rights } from '../../records/back-repo.js';
import type { InstanceKey } from '../../records/change-set.js';
import type { Disk, RowsHead } from '../../records/disk.js';
import { Queue } from '../../records/queue.js';
import type { Row } from '../../records/row.js';
import { newId } from '../../schema/ids.js';
import { ID } from '../../schema/model-info.js';
import type { Step } from '../../state/snapshot-log.js';
import type { Store } from '../../state/store.js';
import type { Table } from '../../state/table.js';
import { committedRows } from '../merging/deltas.js';
import type { SavedLoad } from '../parts/saved-loads.js';
import { buildOf } from './builds.js';
import type { Outbox } from './outbox.js';

/** What the rows on a disk are. */
export interface Head {
  readonly stamp: string;
  readonly user: string;
  readonly build: string;
  readonly revision: number;
  readonly mark: string | undefined;
  readonly lastOrder: number;
  readonly rights: Rights | undefined;
  /** Set by a partial stage. */
  readonly loads: readonly SavedLoad[] | undefined;
  /** Whether several partial stages have put their rows together. */
  readonly isJoint: boolean;
}

/**
 * Keeps a stage's committed rows on a disk, where they are always all of one commit. Of several tabs,
 * the one that is furthest on writes. Partial stages on the same commit add their rows together.
 */
export class KeptRows {
  readonly #store: Store;
  readonly #build: string;
  readonly #turns = new Queue();
  /** The last head that had this stage's rows, and its place in the log of those changed since. */
  #written: Head | undefined;
  #place: Step;
  /** Set when storage has been put back, so that a later revision on the disk is no better. */
  #overrules = false;

  constructor(
    private readonly disk: Disk,
    private readonly outbox: Outbox,
    resumed: Head | undefined,
  ) {
    this.#store = outbox.link.upstream.root;
    this.#build = buildOf(this.#store.models);
    this.#written = resumed;
    const log = this.#store.snapshots.committed;
    log.readers++;
    this.#place = log.mark();
    this.#store.dispatcher.emitter.on('reload', ({ reason }) => {
      this.#overrules ||= reason === 'lost';
    });
  }

  /** Brings the disk up to the stage. */
  write(): Promise<void> {
    return this.#turns.run(async () => {
      while (!this.#isCurrent() && !(await this.#writeOnce()));
      if (this.#written) this.outbox.clearLanded(this.#written.revision);
    });
  }

  #isCurrent(): boolean {
    const { revision, mark } = this.#store;
    const written = this.#written;
    if (!written || this.#place.next || written.revision !== revision || written.mark !== mark)
      return false;
    return (
      JSON.stringify(written.loads) === JSON.stringify(this.outbox.link.upstream.part?.savedLoads())
    );
  }

  async #writeOnce(): Promise<boolean> {
    const { outbox } = this;
    const store = this.#store;
    const over = (await this.disk.readHead()) as Head | undefined;
    // The ledger must say what has landed before the rows show it, or it would be applied twice.
    while (!outbox.ledger.isWritten && outbox.ledger.failure === undefined)
      await outbox.ledger.write();
    const { part } = outbox.link.upstream;
    const own: Head = {
      stamp: newId(),
      user: outbox.user,
      build: this.#build,
      ...{ revision: store.revision, mark: store.mark, lastOrder: store.lastCommittedOrder },
      rights: part?.rights,
      loads: part?.savedLoads(),
      isJoint: false,
    };
    const way = this.#wayOver(over, own);
    if (way === 'none') return true;
    const head = way === 'join' ? joined(over as Head, own) : own;
    const rows = way === 'changes' ? this.#changed() : this.#all();
    const place = store.snapshots.committed.mark();
    const write = {
      over: over?.stamp,
      head: head as unknown as RowsHead,
      isFresh: way === 'fresh',
      ...rows,
    };
    if (!(await this.disk.writeRows(write))) return false;
    [this.#written, this.#place, this.#overrules] = [own, place, false];

    return true;
  }

  #wayOver(over: Head | undefined, own: Head): 'none' | 'changes' | 'join' | 'fresh' {
    const written = this.#written;
    if (over && this.outbox.isBeyond(over)) return 'none';
    const isAlike =
      over?.user === own.user && over.build === own.build && !over.loads === !own.loads;
    if (!isAlike || this.#overrules) return 'fresh';
    if (over.revision > own.revision) return 'none';
    if (!own.loads) return written && written.revision <= over.revision ? 'changes' : 'fresh';
    if (over.stamp === written?.stamp && !over.isJoint) return 'changes';
    return over.revision === own.revision && over.mark === own.mark ? 'join' : 'fresh';
  }

  /** A row that stays only for its edits, after its user has lost the right to it, is not kept. */
  #isKept({ model }: Table, id: string): boolean {
    return !this.outbox.link.upstream.part?.lost.holds(model, id);
  }

  #all(): { put: Map<string, Row[]>; remove: InstanceKey[] } {
    const kept = (table: Table): Row[] =>
      committedRows(table).filter((row) => this.#isKept(table, row[ID]));
    return {
      put: new Map(this.#store.tables.map((table) => [table.model.name, kept(table)])),
      remove: [],
    };
  }

  #changed(): { put: Map<string, Row[]>; remove: InstanceKey[] } {
    const ids = new Map<Table, Set<string>>();
    for (let step = this.#place.next; step?.was; step = step.next)
      ids.set(step.was.table, (ids.get(step.was.table) ?? new Set<string>()).add(step.was.id));
    for (const [model, lost] of this.outbox.link.upstream.part?.lost ?? []) {
      const table = this.#store.tableFor(model);
      ids.set(table, new Set([...(ids.get(table) ?? []), ...lost]));
    }
    const [put, remove] = [new Map<string, Row[]>(), [] as InstanceKey[]];
    for (const [table, own] of ids) {
      const rows: Row[] = [];
      for (const id of own) {
        const row = this.#isKept(table, id) && table.committedRow(id);
        if (row) rows.push(row.slice() as Row);
        else remove.push({ model: table.model.name, id });
      }
      put.set(table.model.name, rows);
    }
    return { put, remove };
  }
}

function joined(over: Head, own: Head): Head {
  const loads = [...(over.loads ?? []), ...(own.loads ?? [])];
  const byAsk = new Map(loads.map((load) => [JSON.stringify(load.ask), load]));
  return { ...own, loads: [...byAsk.values()], isJoint: true };
}
