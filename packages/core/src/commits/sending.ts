import type { Base, CommitResult, News } from '../records/back-repo.js';
import type { InstanceKey } from '../records/change-set.js';
import type { Outcome } from '../records/groups.js';
import type { Row } from '../records/row.js';
import { shifted, shiftOrder } from '../records/shift-order.js';
import { ORDER } from '../schema/model-info.js';
import type { Delta } from '../state/delta.js';
import type { Store } from '../state/store.js';
import { acknowledge, amended, rowsAfter, showStamps } from './acknowledging.js';
import { guarded } from './guarded.js';

import { marks } from './news.js';
import type { Intake } from './parts/intake.js';
import type { Merging, Remote } from './remote.js';
import type { Request } from './request.js';
import { sendOwn } from './send-own.js';

/** A request, and the rows that it was made from: the store's own, or a draft's. */
export interface Sent {
  readonly request: Request;
  readonly deltas: readonly Delta[];
  readonly erases?: readonly InstanceKey[] | undefined;
}

interface Landed extends Sent {
  readonly result: CommitResult;
}

const isOwn = (store: Store, { deltas }: Sent): boolean => deltas[0]?.table.store === store;

/** Sends requests together, and brings the store to the last of them that landed. */
export async function sendGroup(remote: Remote, members: readonly Sent[]): Promise<Outcome[]> {
  const { store, backRepo } = remote;
  const outcomes = await Promise.all(
    members.map((member): Promise<Outcome> => {
      const { request, deltas } = member;
      const send = (): Promise<CommitResult | 'stale'> =>
        guarded('commit', () => backRepo.commit(request));
      const sending = isOwn(store, member)
        ? sendOwn(store.unanswered, request.id, deltas, send)
        : send();
      return sending.catch((error: unknown) => ({ error }));
    }),
  );
  const landed: Landed[] = [];
  outcomes.forEach((result, at) => {
    if (result === 'stale' || 'error' in result) return;
    const { commit } = result;
    const mark = remote.hasMarks ? result.mark : backRepo.history && commit.id;
    marks.set(commit, commit.revision === store.revision ? store.mark : mark);
    landed.push({ ...(members[at] as Sent), result });
  });
  if (landed.length === 0) return outcomes;
  landed.sort((a, b) => a.result.commit.revision - b.result.commit.revision);
  let isTakenIn = false;
  try {
    const line = lineOf(remote, landed);
    const own = landed.find((one) => isOwn(store, one));
    const intake =
      line &&
      remote.part &&
      (await remote.part.intake(newsOf(line), remote.backlog?.places() ?? own?.deltas ?? []));
    const steps = [...(line?.news?.steps ?? []), { erased: landed[0]?.erases }];
    const merging = await remote.merging({ revision: store.revision, steps }, intake);
    const commits = landed.map(({ result }) => result.commit);
    if (remote.backlog) await remote.backlog.learn(line?.head ?? store.base, commits);
    if (line && (intake || !remote.part)) isTakenIn = takeIn(remote, landed, line, intake, merging);
  } catch {
    // The commits are stored all the same. The pull meets the cause again, for whoever makes one next.
  }
  if (!isTakenIn) await pullPast(remote, landed);
  return outcomes;
}

/** The furthest news among the answers. */
function newsAmong(landed: readonly Landed[]): News | undefined {
  let furthest: News | undefined;
  for (const { result } of landed) {
    const { commit, changes } = result;
    const news = changes
      ? { revision: commit.revision, mark: marks.get(commit), steps: [changes] }
      : result.news;
    if (news && news.revision >= (furthest?.revision ?? 0)) furthest = news;
  }
  return furthest;
}

/** The way from a store's base past commits that have landed: some news, and then those that follow it. */
interface Line {
  readonly news: News | undefined;
  readonly following: readonly Landed[];
  readonly head: Base;
}

/** There is none if the answers do not make one unbroken line from the store's base. */
function lineOf(remote: Remote, landed: readonly Landed[]): Line | undefined {
  const { store } = remote;
  const news = newsAmong(landed);
  // News may hold an unanswered commit of ours, which only a pull looks for.
  if (news && remote.takesGroups && remote.isInDoubt) return undefined;
  const following = landed.filter(({ result }) => !news || result.commit.revision > news.revision);
  let head: Base = news ?? store.base;
  for (const { result } of following) {
    const { commit, parentMark = head.mark } = result;
    if (remote.takesGroups && (commit.revision !== head.revision + 1 || parentMark !== head.mark))
      return undefined;
    head = { revision: commit.revision, mark: marks.get(commit) };
  }
  return { news, following, head };
}

function newsOf({ news, following, head }: Line): News {
  const steps = following.map(({ request: { changes, terms }, result: { shift }, erases }) => ({
    ...(terms && shift ? shifted(changes, terms, shift) : changes),
    erased: erases,
  }));
  return { ...head, steps: [...(news?.steps ?? []), ...steps] };
}

/**
 * Takes in commits that have landed, with those of others that came before them, as one operation.
 * An `intake` has the whole line. It does nothing, and says so, if the news does not fit the store.
 */
function takeIn(
  remote: Remote,
  landed: readonly Landed[],
  line: Line,
  intake: Intake | undefined,
  merging: Merging,
): boolean {
  const { store } = remote;
  const { news, head } = line;
  const following = intake ? [] : line.following;
  const told = intake?.rows ?? (news ? rowsAfter(store, news) : []);
  if (!told) return false;

  const own = landed.find((one) => isOwn(store, one));
  const { kept, discarded } = store.unanswered.split(own?.deltas ?? []);
  acknowledge(kept);
  const incoming = own && !following.includes(own) ? amended(store, kept, told) : told;
  for (const one of following) {
    const { request, result, deltas } = one;
    const { terms } = request;
    for (const { table, id, row } of one === own && !result.shift ? discarded : deltas) {
      const moved =
        terms && result.shift && row?.with(ORDER, shiftOrder(row[ORDER], terms, result.shift));
      incoming.push({
        table: store.tableFor(table.model),
        id,
        row: (moved || row) as Row | undefined,
      });
    }
  }
  // One that was sent in doubt came straight after the base, so no unanswered one landed before it.
  const wasExact =
    landed[0]?.request.terms?.isExact === true && landed[0].request.terms.group.size === 1;
  const isRemote = incoming.length > 0 || Boolean(intake ?? remote.backlog ?? landed[0]?.erases);
  store.journal.run(
    () => {
      showStamps(store, kept);
      if (isRemote) remote.merge(head, merging, incoming, 'defer');
      if (remote.backRepo.ordersWrites && wasExact) store.unanswered.byId.clear();
      remote.reach(head, [kept, incoming]);
    },
    isRemote ? 'remote' : 'local',
    isRemote,
  );
  return true;
}

/** The commits are durable whatever happens here. If this pull fails, a later one finds them. */
async function pullPast(remote: Remote, landed: readonly Landed[]): Promise<void> {
  const own = landed.find((one) => isOwn(remote.store, one));
  if (own) remote.store.unanswered.answeredLate(own.result.commit, own.deltas);
  await remote.pull('defer').catch(() => {});
}
