import { ORDER } from '../schema/model-info.js';
import type { Commit, CommitRequest, CommitResult, News, Terms } from './back-repo.js';
import { type ChangeSet, lastOrderAfter } from './change-set.js';
import { Footprint } from './footprint.js';
import { shifted } from './shift-order.js';

/** What became of one request. */
export type Outcome = CommitResult | 'stale' | { readonly error: unknown };

/** A request that can land, as it is to be stored. */
export interface Admitted {
  readonly request: CommitRequest;
  readonly commit: Commit;
  readonly shift: number;
  /** The highest order that any instance has had, once it is stored. */
  readonly lastOrder: number;
}

/** Whether it is worth reading the news for requests whose parent is not the latest commit. */
export function mayOvertake(requests: readonly CommitRequest[]): boolean {
  return requests.some(({ terms }) => terms && !terms.isExact);
}

/**
 * Numbers the requests of a group that can land after `head`, in their places in the list. `news`
 * leads from their parent to `head`, and is left out if those are the same.
 */
export function admit(
  requests: readonly CommitRequest[],
  head: { readonly revision: number; readonly lastOrder: number },
  news: News | undefined,
): (Admitted | undefined)[] {
  let { revision, lastOrder } = head;
  let footprint: Footprint | undefined;
  return requests.map((given) => {
    const { terms, parent, id, time, message, author, counts } = given;
    if (revision !== parent && (!terms || terms.isExact)) return undefined;
    if (news && terms) {
      if (!footprint) {
        footprint = new Footprint(terms.models);
        for (const step of news.steps) footprint.add(step);
      }
      if (!footprint.admits(given.changes, terms.reads)) return undefined;
    }
    const shift = terms && revision !== parent ? shiftFor(given.changes, terms, lastOrder) : 0;
    const request =
      terms && shift ? { ...given, changes: shifted(given.changes, terms, shift) } : given;
    lastOrder = lastOrderOf(request, lastOrder);
    const commit = { revision: ++revision, id, time, message, author, counts };
    return { request, commit, shift, lastOrder };
  });
}

/** The answers for a group, given the marks of `head` and then of each commit that landed. */
export function outcomesOf(
  admitted: readonly (Admitted | undefined)[],
  marks: readonly (string | undefined)[],
  news: News | undefined,
): (CommitResult | 'stale')[] {
  let at = 0;
  return admitted.map((one) => {
    if (!one) return 'stale';
    const { commit, shift } = one;
    const [parentMark, mark] = [marks[at], marks[++at]];
    return one.commit.revision === one.request.parent + 1
      ? { commit, mark }
      : { commit, mark, parentMark, shift, news };
  });
}

/** As in a git rebase, what we have added comes after what they have. */
function shiftFor({ added, updated }: ChangeSet, terms: Terms, lastOrder: number): number {
  let first = Infinity;
  for (const order of [
    ...added.map((one) => one.order),
    ...updated.map((one) => one.order?.newValue ?? 0),
  ])
    if (order > terms.lastOrder) first = Math.min(first, order);
  return first > lastOrder ? 0 : Math.floor(lastOrder - first) + 1;
}

function lastOrderOf(request: CommitRequest, before: number): number {
  const { rowChanges } = request;
  if (!rowChanges) return lastOrderAfter(before, request.changes);
  let last = lastOrderAfter(before, { ...rowChanges, added: [] });
  for (const rows of rowChanges.added.values())
    for (const row of rows) last = Math.max(last, row[ORDER]);
  return last;
}

interface Member {
  readonly request: CommitRequest;
  readonly settle: (outcome: Outcome) => void;
}

/** Turns calls of `commit` into one call of `store` for each group. */
export class GroupCollector {
  readonly #open = new Map<object, Member[]>();

  constructor(
    private readonly store: (requests: readonly CommitRequest[]) => Promise<readonly Outcome[]>,
  ) {}

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const group = request.terms?.group;
    const outcome =
      group && group.size > 1
        ? await new Promise<Outcome>((settle) => this.#join(group, { request, settle }))
        : ((await this.store([request]))[0] as Outcome);
    if (typeof outcome === 'object' && 'error' in outcome) throw outcome.error;
    return outcome;
  }

  /** It does not wait for the whole group, since a wrapper may hold some of it back. */
  #join(group: object, member: Member): void {
    if (this.#open.get(group)?.push(member)) return;
    const members = [member];
    this.#open.set(group, members);
    void Promise.resolve().then(async () => {
      this.#open.delete(group);
      members.sort((a, b) => (a.request.terms?.place ?? 0) - (b.request.terms?.place ?? 0));
      const requests = members.map(({ request }) => request);
      const outcomes = await this.store(requests).catch((error) => requests.map(() => ({ error })));
      for (const [at, { settle }] of members.entries()) settle(outcomes[at] as Outcome);
    });
  }
}
