import {
  type BackRepo,
  BackRepoError,
  type CommitRequest,
  type CommitResult,
  type Erasure,
  type History,
  type InstanceKey,
  type backRepoKit as kit,
  type OpenContext,
  type Selected,
  type SelectRequest,
  type StoredState,
  type Unsubscribe,
} from '@stagekit/core';
import type { Head, News, Picked, SentCommit, State } from '../wire/protocol.js';
import { branchesThrough } from './branches.js';
import type { Connection, ConnectionStore } from './connection.js';
import { follow } from './events.js';
import { greet } from './greeting.js';
import { Groups, revive } from './groups.js';
import { Inbox } from './inbox.js';
import { type HttpOptions, Transport } from './transport.js';

/** A back repo that keeps its commits on a Stagekit server. */
export interface HttpBackRepo extends BackRepo {
  readonly history: History;
  readonly connection: Connection;
}

class Client implements HttpBackRepo {
  readonly connection: ConnectionStore;
  readonly branches: kit.BranchStorage;
  readonly #transport: Transport;
  readonly takesGroups = true;
  readonly #groups: Groups;
  readonly #inbox = new Inbox();
  #hasMergeRules = false;
  /** The latest revision that the stage was given. */
  #head: Head = { revision: 0 };

  constructor(transport: Transport) {
    this.#transport = transport;
    this.#groups = new Groups(transport);
    this.branches = branchesThrough(transport);
    this.connection = transport.connection;
  }

  readonly history: History = {
    log: async ({ instance, ...page }) => {
      const query = { ...instance, ...page };
      return (await this.#transport.json<SentCommit[]>('log', { query })).map(revive);
    },
    diff: (from, to) => this.#transport.json('changes', { query: { from, to, net: 1 } }),
    since: async (base, to, most) => {
      let news = to === undefined ? this.#inbox.take(base) : undefined;
      if (!news) {
        const query = { from: base.revision, base: base.mark, to, most };
        const found = await this.#transport.json<News | 'lost' | 'pruned'>('changes', { query });
        if (typeof found === 'string') return found;
        const { revision, id, changes, steps = changes ? [changes] : [] } = found;
        news = { revision, mark: id, steps };
      }
      if (to === undefined) this.#head = { revision: news.revision, id: news.mark };
      return news;
    },
    erased: (from, to) =>
      this.#transport.json<InstanceKey[]>('erased', { query: { from, to } }).catch(unserved([])),
    breaks: () => this.#transport.json<kit.Breaks>('breaks').catch(unserved(null)),
    prune: (before) => this.#transport.json('prune', { body: JSON.stringify({ before }) }),
  };

  get user(): string | undefined {
    return this.#transport.user;
  }

  async open(context: OpenContext): Promise<void> {
    this.#hasMergeRules = JSON.stringify(context.schema).includes('"merge":"');
    this.connection.set('connecting');
    try {
      await greet(this.#transport, context);
    } catch (error) {
      this.connection.set('closed');
      throw error;
    }
  }

  async load(): Promise<StoredState> {
    const state = await this.#transport.json<State>('state');
    this.#head = { revision: state.revision, id: state.id };
    return storedOf(state);
  }

  async select({ base, asks }: SelectRequest): Promise<Selected | 'lost' | 'pruned'> {
    const found = await this.#transport.json<Picked | 'lost' | 'pruned'>('select', {
      query: { from: base?.revision, base: base?.mark },
      body: JSON.stringify({ asks }),
    });
    return typeof found === 'string' ? found : { ...storedOf(found), picked: found.picked };
  }

  async commit(request: CommitRequest): Promise<CommitResult | 'stale'> {
    const outcome = await this.#groups.join(request);
    if (outcome === 'stale') {
      // The stream may lag behind the commit that got in first.
      this.#inbox.clear();
      if (this.#hasMergeRules && this.#groups.resent.has(request))
        await this.#assertUnstored(request);
      return outcome;
    }
    const { revision, mark } = outcome.news ?? { ...outcome.commit, mark: outcome.mark };
    if (revision > request.parent) this.#head = { revision, id: mark };
    return outcome;
  }

  /**
   * A server knows a repeat by its history. Without that, the commit that got in first may be this
   * very one, and merging with it by a rule would count the edits twice.
   */
  async #assertUnstored({ parent, parentMark }: CommitRequest): Promise<void> {
    const news = await this.history.since?.({ revision: parent, mark: parentMark });
    if (typeof news === 'string')
      throw new BackRepoError(
        'A reply was lost, and the server cannot tell whether the commit was stored. Edits are kept.',
      );
  }

  async forwardErasure(request: kit.ErasureRequest): Promise<Erasure> {
    const erasure = await this.#transport.json<
      Omit<Erasure, 'commit'> & { commit: SentCommit | null }
    >('erase', { body: JSON.stringify(request) });
    // The stream may lag behind the erasure.
    this.#inbox.clear();
    return { ...erasure, commit: erasure.commit && revive(erasure.commit) };
  }

  subscribe(notify: () => void): Unsubscribe {
    const onRefusal = (): void => {
      // The pull meets the same refusal, which so reaches the stage's `error` listeners.
      this.#inbox.clear();
      notify();
    };
    return follow(
      this.#transport,
      (push) => {
        const { revision, id } = this.#head;
        if (push.revision === revision && push.id === id) return;
        this.#inbox.add(push);
        notify();
      },
      onRefusal,
    );
  }

  async close(): Promise<void> {
    this.#inbox.clear();
    this.connection.set('closed');
  }
}

/** Gives what is to stand for the answer of a server that is too old to have a route. */
function unserved<T>(answer: T): (error: { code?: string }) => T {
  return (error) => {
    if (error.code !== 'USAGE') throw error;
    return answer;
  };
}

function storedOf({ id, rows, ...rest }: State): StoredState {
  return { ...rest, mark: id, rows: new Map(rows) };
}

/**
 * A back repo on a Stagekit server, for browsers and Node. `url` ends in the server's prefix, and
 * `/api` is assumed when it has no path. Give each stage its own.
 */
export function http(url: string | URL, options: HttpOptions = {}): HttpBackRepo {
  return new Client(new Transport(url, options));
}
