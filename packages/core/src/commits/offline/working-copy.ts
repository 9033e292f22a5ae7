import type { OpenContext, StoredState } from '../../records/back-repo.js';
import type { Disk } from '../../records/disk.js';
import { ANY_FIELD, Reader } from '../../state/signals.js';
import { REVISION } from '../../state/store.js';
import type { Copy, Link, Local } from '../backlog.js';
import { COVERAGE } from '../parts/coverage-key.js';
import { buildOf } from './builds.js';
import { connectionOf } from './connection.js';
import { catchUpOnErasures } from './erasing.js';
import { type Head, KeptRows } from './kept-rows.js';
import { Outbox } from './outbox.js';

/** Rows can be fetched again, so their writes wait a little for one another. Edits do not wait. */
const ROWS_DELAY_MS = 100;

/** A stage's rows and edits on a disk. */
class WorkingCopy implements Copy {
  readonly context: NonNullable<OpenContext['local']>;
  #resumed: Head | undefined;
  #rows: KeptRows | undefined;
  #outbox: Outbox | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasFailed = false;
  #stop: (() => void) | undefined;

  constructor(
    private readonly link: Link,
    private readonly disk: Disk | undefined,
    private readonly found: Awaited<ReturnType<Disk['readRows']>>,
    private readonly failure: unknown,
  ) {
    this.context = { resumes: found && { user: (found.head as unknown as Head).user } };
  }

  resume(): StoredState | undefined {
    const head = this.found?.head as Head | undefined;
    if (!this.found || head?.user !== (this.link.remote.backRepo.user ?? '')) return undefined;
    this.#resumed = head;
    return { ...head, rows: this.found.rows };
  }

  async start(): Promise<void> {
    const { link, disk } = this;
    const { root, part } = link.upstream;
    const outbox = new Outbox(link, disk);
    this.#outbox = outbox;
    this.found?.rows.clear();
    const connection = connectionOf(link);
    part?.resume(this.#resumed?.loads ?? [], () => connection?.value ?? 'online');
    await outbox.ledger.refresh();
    outbox.noteBuild();
    outbox.landings.isUnsure = outbox.waiting.length > 0;
    if (!this.#resumed) {
      await outbox.learn(root.base, []);
      await catchUpOnErasures(outbox);
    }
    if (disk) this.#keepRows(new KeptRows(disk, outbox, this.#resumed), outbox);
    else outbox.ledger.failure = this.failure;
    outbox.start();
    // Nobody can listen before the stage is returned.
    if (!disk) setTimeout(() => root.dispatcher.emitter.emit('error', this.failure));
  }

  async kept(): Promise<void> {
    if (!this.disk) throw this.failure;
    await Promise.all([this.#outbox?.kept(), this.#rows?.write()]);
  }

  async close(): Promise<void> {
    this.#stop?.();
    clearTimeout(this.#timer);
    await this.#rows?.write().catch(() => {});
    await this.#outbox?.ledger.write();
    await this.disk?.close().catch(() => {});
  }

  #keepRows(rows: KeptRows, outbox: Outbox): void {
    const { signals, dispatcher } = this.link.upstream.root;
    this.#rows = rows;
    const write = (): void => {
      this.#timer = undefined;
      rows.write().then(
        () => {
          this.#hasFailed = false;
        },
        (error: unknown) => {
          if (!this.#hasFailed) dispatcher.emitter.emit('error', error);
          this.#hasFailed = true;
        },
      );
    };
    const soon = (): void => {
      this.#timer ??= setTimeout(write, ROWS_DELAY_MS);
    };
    const reader = new Reader(soon);
    for (const key of [REVISION, COVERAGE, ANY_FIELD]) reader.dependOn(signals, key);
    const unsubscribe = this.disk?.subscribe(() => void outbox.ledger.refresh());
    this.#stop = () => {
      reader.release();
      unsubscribe?.();
    };
    // Another tab may have written between the first read and now.
    void outbox.ledger.refresh();
    soon();
  }
}

/**
 * What `Stage.open` takes as `local`, on any disk. `open` is called for each stage. If the disk cannot
 * be opened, the stage works from its back repo and in memory, and says so with an `error` event.
 */
export function workingCopy(open: () => Promise<Disk>): Local {
  return {
    async attach(link: Link, isPartial) {
      let disk: Disk | undefined;
      try {
        disk = await open();
        const found = await disk.readRows();
        const head = found?.head as Head | undefined;
        const fits =
          head?.build === buildOf(link.upstream.root.models) && isPartial === !!head.loads;
        return new WorkingCopy(link, disk, fits ? found : undefined, undefined);
      } catch (error) {
        await disk?.close().catch(() => {});
        if ((error as { code?: string })?.code === 'USAGE') throw error;
        return new WorkingCopy(link, undefined, undefined, error);
      }
    },
  };
}
