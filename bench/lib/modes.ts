/** How much a run measures, and for how long. */
export interface Mode {
  /** Whether a row is measured when none is named. */
  includes(suite: string, row: string): boolean;
  readonly peers: boolean;
  /** The time after which a subject stops warming up, and then stops sampling. */
  readonly phaseMs: number;
  /** The fewest samples of a slow peer, where that is not the three of any other subject. */
  readonly peerSamples?: number;
  /** A row gets no round after its first that would take it past this. Peers are measured once. */
  readonly rowMs?: number;
}

const TABLE =
  /^((shapes-)?(write|read|create(-only)?|heap(-sqlite)?|commit-(all|1|1000)|load)|chinook-create-only)$/;
const QUICK = /^(memory|saving|shapes|chinook|observing|relations|browser)$/;
/** These take about as long as all the other rows together. */
const LONG = /^((backup|restore)-\w+-(time|memory)|pg-heap|partial-\w+-(\w+-flat|heap))$/;

/** `--quick`, `--table`, the default, and `--full`. */
export const modes = {
  quick: {
    includes: (suite, row) => QUICK.test(suite) && row !== 'commit-1-flat',
    peers: false,
    phaseMs: 700,
    rowMs: 0,
  },
  table: {
    includes: (_, row) => TABLE.test(row),
    peers: true,
    phaseMs: 400,
    peerSamples: 1,
    rowMs: 0,
  },
  standard: { includes: (_, row) => !LONG.test(row), peers: true, phaseMs: 1500, rowMs: 10_000 },
  full: { includes: () => true, peers: true, phaseMs: 3000 },
} satisfies Record<string, Mode>;
