import {
  type ChangeSet,
  type Commit,
  type InstanceKey,
  backRepoKit as kit,
  type Stage,
} from '@stagekit/core';
import type { Call } from '../service.js';
import { LAST_ORDER, write } from '../write.js';
import { amend } from './amend.js';
import type { Client } from './clients.js';
import { newsFor } from './past.js';
import { changesFor, changesFrom } from './projecting.js';
import type { Sent } from './sent.js';
import type { Span, Spans } from './spans.js';
import { unpack } from './unpack.js';

// A client's commit is a transaction of the server's stage. Its handler judges it against the commits
// from the client's base to the draft. From there to the write, the draft's guarded reads do: they
// hold every instance that the client changed or read, so the handler runs again if one is touched.
//
// That also stores a commit once, whichever servers its copies reach. The first to land touches those
// instances, so each other copy comes to a run in which the span has its id.

/** Where the commits of one request start from. */
export interface Origin {
  readonly call: Call;
  readonly client: Client;
  readonly spans: Spans;
  readonly base: kit.Base;
  /** The highest order at `base`. */
  readonly lastOrder: number;
}

/** A commit that is stored, or one at the client's own revision if hooks undid all of it. */
export interface Landed {
  readonly commit: Commit;
  readonly mark: string | undefined;
  /** What this very request stored, as the client sees it, and whether that is what it sent. */
  readonly stored?: { readonly changes: ChangeSet; readonly isAsSent: boolean };
}

/** Thrown to leave a transaction that is to store nothing. */
class Settled {
  constructor(readonly verdict: Landed | 'stale' | 'needs to be exact') {}
}

const keyOf = ({ model, id }: InstanceKey): string => `${model}\0${id}`;

const keysIn = ({ added, updated, removed }: kit.PackedChanges): InstanceKey[] => [
  ...added,
  ...updated,
  ...removed,
];

/** Stores a commit if nothing that it touches has changed since its base. Merging is the client's. */
export async function land(origin: Origin, sent: Sent): Promise<Landed | 'stale'> {
  const { call, client, spans, base } = origin;
  const { stage, models } = call.service;
  const { details, reads } = sent;
  const isExact = sent.isExact || !(await spans.hasHistory());
  const keys = keysIn(sent.changes);
  const own = new Set(keys.map(keyOf));
  const touchesOwn = (steps: readonly kit.PackedChanges[]): boolean =>
    steps.some((step) => keysIn(step).some((key) => own.has(keyOf(key))));
  let unpacked: ChangeSet | undefined;

  /** A program may give two commits one id, so the id alone does not make this one a repeat. */
  const repeated = async ({ commits }: Span): Promise<Landed | 'stale'> => {
    for (const commit of commits.filter(({ id }) => id === details.id).reverse()) {
      const { revision } = commit;
      const news = await kit.newsSince(stage, { revision: revision - 1 }, revision);
      if (typeof news === 'object' && (revision === base.revision + 1 || touchesOwn(news.steps)))
        return { commit, mark: news.mark };
    }
    return 'stale';
  };

  const edit = async (draft: Stage): Promise<undefined> => {
    const span = await newsFor(spans, client, base.revision, draft.revision);
    if (typeof span === 'string') throw new Settled('stale');
    const isOvertaken = span.revision !== base.revision;
    const isKnown = span.commits.some(({ id }) => id === details.id);
    if (isOvertaken && (isExact || isKnown || touchesOwn(span.steps)))
      throw new Settled(await repeated(span));
    unpacked = unpack(call.service, client, draft, sent.changes);
    if (isOvertaken && !kit.outlasts(stage, unpacked, span, reads)) throw new Settled('stale');
    const raised = changesFrom(client, call.service, draft, unpacked);
    const placed = isOvertaken ? placedLast(raised, origin.lastOrder) : raised;
    draft.apply(await amend(call, draft, placed, client));
    for (const { model, id } of reads) {
      const served = models.get(model);
      if (served) draft.get(served.modelClass, id);
    }
    if (isExact) return;
    // If hooks leave none of the client's instances changed, only its place can keep it single.
    draft.beforeCommit((changes) => {
      if (!touchesOwn([changes])) throw new Settled('needs to be exact');
    });
  };

  try {
    const { commit, changes: all } = await write(call, edit, { ...details, serializable: isExact });
    const changes = changesFor(client, all);
    const stored = { changes, isAsSent: JSON.stringify(changes) === JSON.stringify(unpacked) };
    if (commit) return { commit, mark: kit.baseAfter(commit).mark, stored };
    const counts = { added: 0, updated: 0, removed: 0 };
    const empty = { ...details, revision: base.revision, time: new Date(), counts };
    return { commit: empty, mark: undefined, stored };
  } catch (error) {
    if (!(error instanceof Settled)) throw error;
    const { verdict } = error;
    return verdict === 'needs to be exact' ? land(origin, { ...sent, isExact: true }) : verdict;
  }
}

/** As in a git rebase, what the client has added comes after what others have. */
function placedLast({ added, updated, removed }: ChangeSet, lastOrder: number): ChangeSet {
  const move = (order: number): number => (order > lastOrder ? LAST_ORDER + order : order);
  return {
    added: added.map((record) => ({ ...record, order: move(record.order) })),
    updated: updated.map(({ order, ...update }) =>
      order ? { ...update, order: { ...order, newValue: move(order.newValue) } } : update,
    ),
    removed,
  };
}
