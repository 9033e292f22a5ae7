import type { Commit, Terms } from '../records/back-repo.js';
import type { BranchHead } from '../records/branches/storage.js';
import type { InstanceKey } from '../records/change-set.js';
import type { Footprint } from '../records/footprint.js';
import type { Outcome } from '../records/groups.js';
import { Queue } from '../records/queue.js';
import { BackRepoError } from '../schema/errors.js';
import type { Delta, Place } from '../state/delta.js';
import { backOff } from './back-off.js';
import type { Policy } from './merging/merge.js';
import type { CommitDetails } from './options.js';
import type { Remote } from './remote.js';
import { Request } from './request.js';
import { type Sent, sendGroup } from './sending.js';

// Every commit to a back repo goes this way, whether it is a stage's own or a transaction's.
//
// A proposal is waiting, in a group, or settled. A group is made in the queue's turn, from proposals
// that were each verified against the committed state and that touch nothing of one another's. It
// is sent at once, and taken into the store only when the back repo has answered, so nothing shows
// as committed before it is durable. A member that is stale is prepared and sent again after a
// pull, with other writers held off. Each member has its own outcome.

const MOST_RACES = 100;
const LARGEST_GROUP = 500;
/** Making a group ends when this many did not fit in it, so that a hot row costs each round little. */
const MOST_PASSED_OVER = 16;
/** After this many transactions that nobody joined, only one in so many waits for company. */
const PATIENCE = 8;

/** Changes that are valid on the committed state as it is now. */
export interface Prepared {
  readonly deltas: readonly Delta[];
  /** What else they depend on, or `'all'` if no other commit may come before them. */
  readonly reads: readonly Place[] | 'all';
  /** The instances to take out of all history. No other commit then shares the write. */
  readonly erases?: readonly InstanceKey[] | undefined;
}

/** Something that wants to be committed. */
export interface Proposal {
  readonly details: CommitDetails;
  /** How a pull that is made for it settles the stage's conflicts. */
  readonly policy: Policy;
  /** The branch that it merges. It then has a write to itself. */
  readonly merges?: BranchHead | undefined;
  /** It may be called again after other commits. What it throws is its outcome. */
  prepare(): Prepared;
}

interface Entry {
  readonly proposal: Proposal;
  readonly resolve: (commit: Commit | null) => void;
  readonly reject: (error: unknown) => void;
}

type Member = Sent & { readonly entry: Entry };

/** Commits proposals, as many at a time as can share a write. */
export class Pipeline {
  /** Whoever loads, pulls or commits runs in this. */
  readonly queue = new Queue();
  #waiting: Entry[] = [];
  #isScheduled = false;
  /** How many writes in a row have had one transaction to themselves. */
  #alone = 0;
  #Footprint: typeof Footprint | undefined;

  constructor(readonly remote: Remote) {}

  /**
   * Commits along with whatever else is ready by the time of the next write. Only this makes groups of
   * several, so its caller brings the code that judges them, and a page does not load that first.
   */
  submit(proposal: Proposal, judge: typeof Footprint): Promise<Commit | null> {
    this.#Footprint = judge;
    return new Promise((resolve, reject) => {
      this.#waiting.push({ proposal, resolve, reject });
      this.#schedule();
    });
  }

  /** Leads the next write. With nothing ahead, it is prepared before this returns. */
  lead(proposal: Proposal): Promise<Commit | null> {
    return new Promise((resolve, reject) => {
      void this.queue.run(() => {
        this.#waiting.unshift({ proposal, resolve, reject });
        return this.#write();
      });
    });
  }

  /** Tries one proposal by itself, for a caller that has the queue's turn. */
  tryAlone(proposal: Proposal): Promise<Commit | null | 'stale'> {
    return new Promise((resolve, reject) => {
      this.#send([{ proposal, resolve, reject }]).then(() => resolve('stale'), reject);
    });
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    const write = (): Promise<void> =>
      this.queue.run(() => {
        this.#isScheduled = false;
        this.#alone = this.#waiting.length > 1 ? 0 : this.#alone + 1;
        return this.#write();
      });
    const isWorthWaiting = this.#alone < PATIENCE || this.#alone % PATIENCE === 0;
    Promise.resolve(isWorthWaiting && this.remote.backRepo.awaitGroup?.()).then(write, write);
  }

  /** It never rejects: every failure is some proposal's outcome. */
  async #write(): Promise<void> {
    let entries = this.#waiting.splice(0, this.remote.takesGroups ? LARGEST_GROUP : 1);
    try {
      entries = await this.#send(entries);
      for (let race = 0; entries.length > 0; race++) {
        if (race === MOST_RACES) {
          throw new BackRepoError(
            `Other writers got in first ${MOST_RACES} times in a row. Nothing was stored; try again.`,
          );
        }
        if (race > 0) await backOff(race - 1);
        await this.remote.exclusively(async () => {
          entries = await this.#catchUp(entries);
          entries = await this.#send(entries);
        });
      }
    } catch (error) {
      for (const { reject } of entries) reject(error);
    }
    if (this.#waiting.length > 0) this.#schedule();
  }

  /** Pulls for stale entries, and gives those that go on. Only the first can have a policy to fail on. */
  async #catchUp(entries: Entry[]): Promise<Entry[]> {
    const [first, ...others] = entries as [Entry, ...Entry[]];
    try {
      await this.remote.pull(first.proposal.policy);
      return entries;
    } catch (error) {
      if (first.proposal.policy === 'defer' || others.length === 0) throw error;
      first.reject(error);
      return this.#catchUp(others);
    }
  }

  /** Sends one group out of these entries, and gives those that were stale. The rest wait again. */
  async #send(entries: readonly Entry[]): Promise<Entry[]> {
    const members = this.#group(entries);
    if (members.length === 0) return [];
    const outcomes = await sendGroup(this.remote, members).catch((error: unknown) =>
      members.map(() => ({ error })),
    );
    const stale: Entry[] = [];
    members.forEach(({ entry }, at) => {
      const outcome = outcomes[at] as Outcome;
      if (outcome === 'stale') stale.push(entry);
      else if ('error' in outcome) entry.reject(outcome.error);
      else entry.resolve(outcome.commit);
    });
    return stale;
  }

  #group(entries: readonly Entry[]): Member[] {
    const { store } = this.remote;
    const group = { size: 0 };
    const members: Member[] = [];
    const passedOver: Entry[] = [];
    const footprint =
      entries.length > 1 && this.#Footprint ? new this.#Footprint(store.models) : undefined;
    for (const entry of entries) {
      const isFirst = members.length === 0;
      const { merges } = entry.proposal;
      const isApart = merges || members[0]?.request.merges || members[0]?.erases;
      if (!isFirst && (isApart || passedOver.length >= MOST_PASSED_OVER || this.remote.isInDoubt)) {
        passedOver.push(entry);
        continue;
      }
      try {
        const prepared = entry.proposal.prepare();
        const { deltas, erases } = prepared;
        const scrubs = erases && this.remote.backRepo.erases;
        if (deltas.length === 0 && !scrubs) {
          entry.resolve(null);
          continue;
        }
        const request = this.#requestFor(prepared, entry.proposal.details, group);
        if (scrubs) request.erases = erases;
        if (merges) request.merges = merges;
        const { terms } = request;
        if (
          isFirst ||
          (terms?.isExact === false && footprint?.admits(request.changes, terms.reads))
        ) {
          footprint?.add(request.changes);
          group.size = members.push({ entry, request, deltas, erases });
        } else passedOver.push(entry);
      } catch (error) {
        entry.reject(error);
      }
    }
    if (passedOver.length > 0) this.#waiting = passedOver.concat(this.#waiting);
    return members;
  }

  #requestFor({ deltas, reads }: Prepared, details: CommitDetails, group: Terms['group']): Request {
    const { store, hasMarks, takesGroups, isInDoubt } = this.remote;
    const base = hasMarks ? store.base : { revision: store.revision };
    if (!takesGroups) return new Request(deltas, details, base);
    return new Request(deltas, details, base, {
      group,
      place: group.size,
      // News that holds an unanswered commit of ours has to come by a pull, which looks for it.
      isExact: reads === 'all' || isInDoubt,
      reads: reads === 'all' ? [] : reads.map(({ table, id }) => ({ model: table.model.name, id })),
      lastOrder: store.lastCommittedOrder,
      models: store.models,
    });
  }
}
