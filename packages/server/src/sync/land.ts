import {
  type ChangeSet,
  type Commit,
  type InstanceKey,
  backRepoKit as kit,
  type Stage,
} from '@stagekit/core';
import type { Sight } from '../guards/sight.js';
import { withheld } from '../guards/withholding.js';
import { keyOf, keysIn } from '../keys.js';
import type { Call, Service } from '../service.js';
import { orderLast, write } from '../write.js';
import { amend } from './amend.js';
import { applyOfPart } from './apply-part.js';
import { headIn } from './branches/given.js';
import { branchesFor } from './branches/rights.js';
import type { Client } from './clients.js';
import { newsFor } from './past.js';
import { changesFor, changesFrom } from './projecting.js';
import { admitted } from './readable/admit.js';
import { countsOf } from './readable/history.js';
import { readPassage } from './readable/passage.js';
import type { Sent } from './sent.js';
import type { Span, Spans } from './spans.js';
import { unpack } from './unpack.js';

// A client's commit is a transaction of the server's stage. Its handler judges it against the commits
// from the client's base to the draft. From there to the write, the draft's guarded reads do: they
// hold every instance that the client changed or read, so the handler runs again if one is touched.
//
// That also stores a commit once, whichever servers its copies reach. The first to land touches those
// instances, so each other copy comes to a run in which the span has its id.
//
// A client that reads by rights is judged against what it sees of those commits. The rest neither
// holds it up nor shows through, and the draft still refuses a repeated value or a ref to nothing.

/** Where the commits of one request start from. */
export interface Origin {
  readonly call: Call;
  readonly client: Client;
  readonly spans: Spans;
  readonly base: kit.Base;
  /** `base`, or a later commit at which the client is known to read the same. */
  readonly start: kit.Base;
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

/** Stores a commit if nothing that it touches has changed since its base. Merging is the client's. */
export async function land(origin: Origin, sent: Sent): Promise<Landed | 'stale'> {
  const { call, client, spans, base, start } = origin;
  const { service } = call;
  const { stage, models } = service;
  const { sight, holdsPart } = client;
  const { details, reads } = sent;
  const isExact = sent.isExact || !(await spans.hasHistory());
  const keys = keysIn(sent.changes);
  const own = new Set(keys.map(keyOf));
  const touchesOwn = (steps: readonly kit.PackedChanges[]): boolean =>
    steps.some((step) => keysIn(step).some((key) => own.has(keyOf(key))));
  const merged = sent.merges !== undefined && {
    from: branchesFor(call, client),
    head: headIn(sent.merges),
  };
  let unpacked: ChangeSet | undefined;

  /** The real counts would tell of what a removal cascaded to. */
  const toldOf = (commit: Commit): Commit =>
    sight ? { ...commit, counts: countsOf(sent.changes) } : commit;
  const isNamesake = ({ id, author }: Commit): boolean =>
    id === details.id && (!sight || author === details.author);

  /** A program may give two commits one id, so the id alone does not make this one a repeat. */
  const repeated = async ({ commits }: Span): Promise<Landed | 'stale'> => {
    for (const commit of commits.filter(isNamesake).reverse()) {
      const { revision } = commit;
      const news = await kit.newsSince(stage, { revision: revision - 1 }, revision);
      if (typeof news === 'object' && (revision === base.revision + 1 || touchesOwn(news.steps)))
        return { commit: toldOf(commit), mark: news.mark };
    }
    return 'stale';
  };

  const edit = async (draft: Stage): Promise<undefined> => {
    const span = await newsFor(
      spans,
      { ...client, mark: start.mark },
      start.revision,
      draft.revision,
    );
    if (typeof span === 'string') throw new Settled('stale');
    const hasMoved = span.revision !== start.revision;
    const news = sight && hasMoved ? await seenOf(service, sight, start, span) : span;
    const isOvertaken = sight ? news.steps.length > 0 : hasMoved;
    if (span.commits.some(isNamesake) || (isOvertaken && (isExact || touchesOwn(news.steps))))
      throw new Settled(await repeated(span));
    if (merged) {
      const { from, head } = merged;
      if (
        !(await from.list()).some(
          ({ name, id, mark }) => name === head.name && id === head.id && mark === head.mark,
        )
      )
        throw new Settled('stale');
      kit.mergesBranch(draft, head);
    }
    const changes = sight ? admitted(sight, draft, sent.changes) : sent.changes;
    unpacked = unpack(service, client, draft, changes);
    if (isOvertaken && !kit.outlasts(stage, unpacked, news, reads)) throw new Settled('stale');
    const raised = changesFrom(client, service, draft, unpacked);
    const placed = isOvertaken || holdsPart ? placedLast(raised, origin) : raised;
    const amended = await amend(call, draft, placed, client);
    if (holdsPart) applyOfPart(service, draft, amended);
    else draft.apply(amended);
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
    // Whether the client may read an instance is a verdict too, and must not outlive what it read.
    const isGuardable = ({ model }: InstanceKey): boolean =>
      sight?.permit(model).isGuardable('read') ?? true;
    const serializable =
      isExact || ![...sent.changes.updated, ...sent.changes.removed].every(isGuardable);
    const { commit, changes: all } = await write(call, edit, { ...details, serializable });
    const changes = changesFor(client, all);
    const stored = { changes, isAsSent: JSON.stringify(changes) === JSON.stringify(unpacked) };
    if (commit) return { commit: toldOf(commit), mark: kit.baseAfter(commit).mark, stored };
    const counts = { added: 0, updated: 0, removed: 0 };
    const empty = { ...details, revision: base.revision, time: new Date(), counts };
    return { commit: empty, mark: undefined, stored };
  } catch (error) {
    if (!(error instanceof Settled)) throw sight ? withheld(sight, error, keys) : error;
    const { verdict } = error;
    return verdict === 'needs to be exact' ? land(origin, { ...sent, isExact: true }) : verdict;
  }
}

/** What a client sees of a span, with what arrived or left among the instances that it touches. */
async function seenOf(
  service: Service,
  sight: Sight,
  base: kit.Base,
  span: Span,
): Promise<kit.News> {
  const seen = await readPassage(service, base, span, (passage) => passage.seenBy(sight));
  if (seen === 'pruned') throw new Settled('stale');
  const { added, updated, removed, arrived, left } = seen;
  const touched = [...arrived, ...left].map(({ model, id }) => ({ model, id, fields: {} }));
  const step = { added, updated: [...updated, ...touched], removed };
  return { ...span, steps: keysIn(step).length > 0 ? [step] : [] };
}

/**
 * As in a git rebase, what the client has added comes after what others have. One that reads by rights
 * moves an instance nowhere else, as history tells instances apart by their order.
 */
function placedLast({ added, updated, removed }: ChangeSet, origin: Origin): ChangeSet {
  const { lastOrder, client } = origin;
  const move = (order: number): number => (order > lastOrder ? orderLast(order) : order);
  return {
    added: added.map((record) => ({ ...record, order: move(record.order) })),
    updated: updated.map(({ order, ...update }) =>
      order && (!client.sight || order.newValue > lastOrder)
        ? { ...update, order: { ...order, newValue: move(order.newValue) } }
        : update,
    ),
    removed,
  };
}
