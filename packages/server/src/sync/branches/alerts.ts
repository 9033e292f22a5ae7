import type { backRepoKit as kit, Unsubscribe } from '@stagekit/core';
import type { Call } from '../../service.js';
import { HEARTBEAT_MS } from '../../wire/protocol.js';
import { eventOf, type Outlet } from '../audience.js';

const ALERT = eventOf({ revision: 0 });
const HEARTBEAT = new TextEncoder().encode(':\n\n');
/** Storage notifies of the main line's commits too, so the branches are looked at only this often. */
const PAUSE_MS = 25;

/** Tells live clients when any branch has changed. An alert says no more, and each then asks for its own. */
export class BranchAlerts {
  readonly #outlets = new Set<Outlet>();
  #stop: Unsubscribe | undefined;
  #isClosed = false;

  /** A stream that starts with an alert. */
  open({ request, service }: Call, storage: kit.BranchStorage): ReadableStream<Uint8Array> {
    let outlet: Outlet;
    return new ReadableStream({
      start: (controller) => {
        outlet = controller;
        if (this.#isClosed || request.signal.aborted) return outlet.close();
        request.signal.addEventListener('abort', () => this.#forget(outlet) && outlet.close());
        this.#outlets.add(outlet);
        this.#stop ??= this.#watch(storage, service.report);
        outlet.enqueue(ALERT);
      },
      cancel: () => void this.#forget(outlet),
    });
  }

  close(): void {
    this.#isClosed = true;
    for (const outlet of this.#outlets) if (this.#forget(outlet)) outlet.close();
  }

  #watch(storage: kit.BranchStorage, report: (error: unknown) => void): Unsubscribe {
    let known: string | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const look = async (): Promise<void> => {
      timer = undefined;
      const heads = (await storage.list()).map(({ mark }) => mark).sort();
      if (heads.join() !== known) this.#send(ALERT);
      known = heads.join();
    };
    const unsubscribe = storage.subscribe(() => {
      timer ??= setTimeout(() => look().catch(report), PAUSE_MS);
    });
    const beat = setInterval(() => this.#send(HEARTBEAT), HEARTBEAT_MS);
    return () => {
      unsubscribe();
      clearTimeout(timer);
      clearInterval(beat);
    };
  }

  /** A client that has yet to read something is sent only an alert, and only one. */
  #send(event: Uint8Array): void {
    const room = event === ALERT ? -1 : 0;
    for (const outlet of this.#outlets) if ((outlet.desiredSize ?? 0) > room) outlet.enqueue(event);
  }

  #forget(outlet: Outlet): boolean {
    if (!this.#outlets.delete(outlet)) return false;
    if (this.#outlets.size > 0) return true;
    this.#stop?.();
    this.#stop = undefined;
    return true;
  }
}
