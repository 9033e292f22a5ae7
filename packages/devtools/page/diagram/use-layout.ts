import { useEffect, useMemo, useRef, useState } from 'react';
import { positionsIn } from '../../src/shared/positions.js';
import type { Positions, Setup } from '../../src/shared/protocol.js';
import { askMain } from '../session/host.js';
import { useSession } from '../session/session.js';

/** Where a layout is kept. `place` leaves the boxes that it is not given as they are. */
interface Keeper {
  read(): Promise<Positions>;
  place(moved: Positions): Promise<unknown>;
  reset(): Promise<unknown>;
}

/** The layout in view. `positions` is absent until it has been read. */
export interface Layout {
  readonly positions: Positions | undefined;
  /** Why it is not being kept. */
  readonly error: unknown;
  /** Shows boxes elsewhere. */
  show(moved: Positions): void;
  /** Shows them, and keeps all that has been shown. */
  place(moved: Positions): void;
  reset(): void;
  /** Reads it again, or if it was read, tries again to keep it. */
  retry(): void;
}

function inBrowser(key: string): Keeper {
  const read = async (): Promise<Positions> => {
    try {
      return positionsIn(JSON.parse(localStorage.getItem(key) ?? '{}'));
    } catch {
      return {};
    }
  };
  return {
    read,
    place: async (moved) =>
      localStorage.setItem(key, JSON.stringify({ ...(await read()), ...moved })),
    reset: async () => localStorage.removeItem(key),
  };
}

function keeperFor({ layoutFile, readOnly, title }: Setup): Keeper {
  if (layoutFile === undefined) return inBrowser(`stagekit-layout ${title}`);
  return {
    read: () => askMain('layout'),
    place: async (moved) => readOnly || askMain('layout/place', {}, JSON.stringify(moved)),
    reset: async () => readOnly || askMain('layout/reset'),
  };
}

// Requests made together may arrive in any order, so each waits for the one before.
let last: Promise<unknown> = Promise.resolve();
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const done = last.then(work);
  last = done.catch(() => {});
  return done;
}

export function useLayout(): Layout {
  const session = useSession();
  const keeper = useMemo(() => keeperFor(session), [session]);
  const [positions, setPositions] = useState<Positions>();
  const [failure, setFailure] = useState<{ error: unknown; isUnread: boolean }>();
  const unkept = useRef<Positions>({});
  const [reads, setReads] = useState(0);
  useEffect(() => {
    inTurn(keeper.read).then(
      (found) => {
        unkept.current = {};
        setPositions(found);
        setFailure(undefined);
      },
      (error: unknown) => {
        setPositions((shown) => shown ?? {});
        setFailure({ error, isUnread: true });
      },
    );
  }, [keeper, reads]);
  const keep = (work: () => Promise<unknown>): void => {
    // What is in view did not come from the file, and must not replace it once it is mended.
    if (failure?.isUnread) return;
    inTurn(work).then(
      () => setFailure(undefined),
      (error: unknown) => setFailure({ error, isUnread: false }),
    );
  };
  const show = (moved: Positions): void => {
    unkept.current = { ...unkept.current, ...moved };
    setPositions((shown) => ({ ...shown, ...moved }));
  };
  const place = (moved: Positions): void => {
    show(moved);
    keep(async () => {
      const sent = unkept.current;
      if (Object.keys(sent).length > 0) await keeper.place(sent);
      if (unkept.current === sent) unkept.current = {};
    });
  };
  const reset = (): void => {
    unkept.current = {};
    setPositions({});
    keep(keeper.reset);
  };
  const retry = (): void => {
    if (failure?.isUnread) setReads(reads + 1);
    else if (Object.keys(positions ?? {}).length === 0) reset();
    else place({});
  };
  return { positions, error: failure?.error, show, place, reset, retry };
}
