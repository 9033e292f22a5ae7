import { type Commit, type CommitRequest, type CommitResult, LimitError } from '@stagekit/core';
import { errorOf } from '../wire/problem.js';
import type { Answer, SentCommit } from '../wire/protocol.js';
import type { Transport } from './transport.js';

type Outcome = CommitResult | 'stale';
type Member = [
  CommitRequest,
  resolve: (outcome: Outcome) => void,
  reject: (error: unknown) => void,
];

/** A commit from its JSON form. */
export const revive = (commit: SentCommit): Commit => ({ ...commit, time: new Date(commit.time) });

/** Sends the commits of a group in one request. */
export class Groups {
  /** The commits that were sent more than once. */
  readonly resent = new WeakSet<CommitRequest>();
  readonly #transport: Transport;
  readonly #open = new Map<object, Member[]>();

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  join(request: CommitRequest): Promise<Outcome> {
    const group = request.terms?.group ?? request;
    return new Promise((resolve, reject) => {
      const members = this.#open.get(group) ?? [];
      if (members.push([request, resolve, reject]) > 1) return;
      this.#open.set(group, members);
      queueMicrotask(() => {
        this.#open.delete(group);
        void this.#send(members);
      });
    });
  }

  async #send(members: readonly Member[]): Promise<void> {
    try {
      const [[{ parent, parentMark, terms }]] = members as [Member];
      const [first, ...others] = members.map(([request]) => {
        const { id, message, author, merges, terms, packed = request.changes } = request;
        return {
          id,
          message,
          author,
          merges,
          changes: packed,
          isExact: terms?.isExact,
          reads: terms?.reads,
        };
      });
      const nonce = `${Math.random()}`;
      const answer = await this.#transport.json<Answer>('commit', {
        body: JSON.stringify({ ...first, parent, lastOrder: terms?.lastOrder, nonce, others }),
        query: { base: parentMark },
        onSilence: () => {
          for (const [request] of members) this.resent.add(request);
        },
      });
      const { outcomes = [answer as unknown as 'stale'], news } = answer;
      // No commit has an empty mark, so the stage finds that the line is broken, and pulls.
      const way =
        news === 'pull'
          ? { parentMark: '' }
          : news && { news: { revision: news.revision, mark: news.id, steps: news.steps ?? [] } };
      members.forEach(([, resolve, reject], at) => {
        const outcome = outcomes[at] ?? 'stale';
        if (outcome === 'stale') resolve(outcome);
        else if ('problem' in outcome) reject(errorOf(outcome.problem));
        else resolve({ ...outcome, commit: revive(outcome.commit), ...way });
      });
    } catch (error) {
      for (const member of members) {
        // Each may be within the server's limits by itself.
        if (error instanceof LimitError && members[1]) await this.#send([member]);
        else member[2](error);
      }
    }
  }
}
