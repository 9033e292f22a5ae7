import { type Commit, backRepoKit as kit, type Stage } from '@stagekit/core';
import { commitsIn, ifKept } from './past.js';

const MOST_STOPS = 64;
/** With more legs than this to read, one read of the whole way is cheaper. */
const MOST_UNREAD = 4;

/** The way between two commits, and the commits on it, newest first. */
export interface Span extends kit.News {
  readonly commits: readonly Commit[];
}

type Found = Span | 'lost' | 'pruned';

/** A commit that the stage has stood on, and the leg that led there from the stop before. */
interface Stop extends kit.Base {
  leg?: WeakRef<Promise<Found>>;
}

const isSame = (a: kit.Base, b: kit.Base): boolean =>
  a.revision === b.revision && a.mark === b.mark;

/**
 * Reads the recent history once for all clients. They stand where the server's stage has stood, so
 * the way from one of them to the present is made of legs that the others need too.
 */
export class Spans {
  readonly #stage: Stage;
  readonly #stops: Stop[];
  #hasHistory: boolean | undefined;
  /** Stops following the stage. */
  readonly close: () => void;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.#stops = [{ ...kit.baseOf(stage) }];
    const unwatch = stage.watch(
      () => kit.baseOf(stage),
      (base) => {
        if (isSame(base, this.#stops.at(-1) as Stop)) return;
        if (this.#stops.push({ ...base }) > MOST_STOPS) this.#stops.shift();
      },
    );
    const unhear = kit.onErasure(stage, () => {
      for (const stop of this.#stops) delete stop.leg;
    });
    this.close = () => {
      unwatch();
      unhear();
    };
  }

  /** Whether the stage's back repo can tell what came between two commits. */
  async hasHistory(): Promise<boolean> {
    this.#hasHistory ??= (await ifKept(this.#stage.log({ limit: 1 }))) !== undefined;
    return this.#hasHistory;
  }

  async commitAt(revision: number): Promise<Commit | undefined> {
    const [commit] = await commitsIn(this.#stage, revision - 1, revision);
    return commit?.revision === revision ? commit : undefined;
  }

  /** The end of the write that stored this revision. No commit up to there builds on that one. */
  endOfWrite(revision: number): number {
    const at = this.#stops.findLastIndex((stop) => stop.revision < revision);
    return (at >= 0 && this.#stops[at + 1]?.revision) || revision;
  }

  /** The way from `base` to a revision that the stage has reached. */
  async between(base: kit.Base, to: number): Promise<Found> {
    const stops = this.#stops;
    const first = stops.findLastIndex((stop) => isSame(stop, base));
    const last = stops.findLastIndex((stop) => stop.revision === to);
    const end = stops[last];
    if (first < 0 || !end || last < first) return this.#read(base, to);
    const { revision, mark } = end;
    if (first === stops.length - 1) return { revision, mark, steps: [], commits: [] };
    const way = stops.slice(first + 1, last + 1);
    const unread = way.filter(({ leg }) => !leg?.deref());
    if (unread.length > MOST_UNREAD) return this.#read(base, to);
    // Only storage knows whether it has been pruned or put back since a leg was read.
    const check = unread[0] === way[0] && way[0] ? undefined : this.#read(base, base.revision);
    const reading = way.map((stop, at) => this.#leg(way[at - 1] ?? base, stop));
    const [kept, ...legs] = await Promise.all([check, ...reading]);
    if (typeof kept === 'string') return kept;
    const whole = legs.filter(
      (leg, at): leg is Span => typeof leg === 'object' && kit.isLatest(way[at] as Stop, leg),
    );
    if (whole.length < way.length) return this.#read(base, to);
    const steps = whole.flatMap((leg) => leg.steps);
    return { revision, mark, steps, commits: whole.reverse().flatMap((leg) => leg.commits) };
  }

  #leg(from: kit.Base, to: Stop): Promise<Found> {
    const known = to.leg?.deref();
    if (known) return known;
    const leg = this.#read(from, to.revision);
    to.leg = new WeakRef(leg);
    leg.catch(() => delete to.leg);
    return leg;
  }

  async #read({ revision, mark }: kit.Base, to: number): Promise<Found> {
    if (revision > to) return 'lost';
    const news = await kit.newsSince(this.#stage, { revision, mark }, to);
    if (typeof news === 'string') return news;
    const commits = await commitsIn(this.#stage, revision, to);
    return commits.length === to - revision ? { ...news, commits } : 'pruned';
  }
}
