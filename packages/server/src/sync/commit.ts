import {
  type ChangeSet,
  type Commit,
  FormatError,
  type InstanceKey,
  type JsonObject,
  backRepoKit as kit,
} from '@stagekit/core';
import { requiredNumber } from '../guards/body.js';
import { isPassing, problemOf } from '../problems.js';
import type { Call } from '../service.js';
import type { Answer, News, Receipt } from '../wire/protocol.js';
import { type Client, headFor } from './clients.js';
import type { Feed } from './feed.js';
import { type Landed, land, type Origin } from './land.js';
import { newsBetween, passReadHooks } from './news.js';
import { changesIfKept } from './past.js';
import { changesFor } from './projecting.js';
import { sentIn } from './sent.js';
import type { Spans } from './spans.js';
import { Verdicts } from './verdicts.js';

const LARGEST_GROUP = 500;
const LONGEST_NONCE = 64;
/** Past this many changed instances, a client that holds a part is left to ask for them itself. */
const MOST_ANSWERED = 50_000;

type Outcome = Landed | 'stale' | { readonly error: unknown };

const isLanded = (outcome: Outcome): outcome is Landed =>
  outcome !== 'stale' && 'commit' in outcome;

/** Answers `POST commit`. */
export class Commits {
  readonly #spans: Spans;
  readonly #feed: Feed;
  readonly #verdicts = new Verdicts();

  constructor(spans: Spans, feed: Feed) {
    this.#spans = spans;
    this.#feed = feed;
  }

  take(call: Call, client: Client, body: JsonObject): Promise<unknown> {
    const base = { revision: requiredNumber('parent', body.parent), mark: client.mark };
    const lastOrder = typeof body.lastOrder === 'number' ? body.lastOrder : 0;
    const ids = [body, body.others].flat().map((member) => Object(member).id);
    const start = this.#feed.furthestLike(client, base, ids);
    const origin = { call, client, spans: this.#spans, base, start, lastOrder };
    return client.takesSteps ? this.#group(origin, body) : this.#single(origin, body);
  }

  /** A client without `wire` can take in only a commit that comes straight after its own revision. */
  async #single(origin: Origin, body: JsonObject): Promise<Receipt<Commit> | 'stale'> {
    const { call, base } = origin;
    const landed = await land(origin, { ...sentIn(call, body), isExact: true });
    if (landed === 'stale' || landed.commit.revision > base.revision + 1) return 'stale';
    const { commit, stored } = landed;
    if (stored?.isAsSent && commit.revision > base.revision) return { commit };
    return { commit, changes: await changesOf(origin, landed) };
  }

  async #group(origin: Origin, body: JsonObject): Promise<Answer<Commit>> {
    const { call, client } = origin;
    const { others = [], nonce } = body;
    if (!Array.isArray(others) || others.length >= LARGEST_GROUP)
      throw new FormatError(`A request takes a list of up to ${LARGEST_GROUP} commits.`);
    const ids = new Set<string>();
    const additions = new Map<string, readonly InstanceKey[]>();
    const attempt = async (member: unknown): Promise<Landed | 'stale'> => {
      const sent = sentIn(call, member);
      const { id } = sent.details;
      // Two with one id could not be told apart if the request came again.
      if (ids.has(id)) return 'stale';
      ids.add(id);
      additions.set(id, sent.changes.added);
      if (typeof nonce !== 'string' || nonce.length > LONGEST_NONCE) return land(origin, sent);
      const key = JSON.stringify([nonce, id, call.user?.id]);
      return this.#verdicts.once(key, () => land(origin, sent));
    };
    const settle = (member: unknown): Promise<Outcome> =>
      attempt(member).catch((error: unknown) => ({ error }));
    const first = settle(body);
    // The rest of its own group must not get in ahead of it.
    if (body.isExact !== false) await first;
    const outcomes = await Promise.all([first, ...others.map(settle)]);

    const errors = outcomes.flatMap((one) =>
      one !== 'stale' && 'error' in one ? [one.error] : [],
    );
    if (errors.length === outcomes.length && (others.length === 0 || errors.every(isPassing)))
      throw errors[0];
    const landed = outcomes.filter(isLanded);
    const added = (): InstanceKey[] =>
      landed
        .filter(({ commit }) => commit.revision > origin.base.revision)
        .flatMap(({ commit }) => additions.get(commit.id) ?? [])
        .map(({ model, id }) => ({ model, id }));
    return {
      outcomes: outcomes.map((one) => {
        if (one === 'stale') return one;
        if ('error' in one) return { problem: problemOf(one.error, call.service.report) };
        return { commit: one.commit, mark: headFor(client, { ...one.commit, mark: one.mark }).id };
      }),
      news: await (client.holdsPart && landed.length > 0
        ? this.#newsOfPart(origin, added())
        : newsAfter(origin, landed)),
    };
  }

  /**
   * A client that holds a part cannot tell what its commit came to. It is taken to the present, as an
   * earlier end could show what it may no longer read.
   */
  async #newsOfPart(origin: Origin, added: readonly InstanceKey[]): Promise<Answer['news']> {
    const { call, client, spans, start } = origin;
    if (client.hasOtherRights) return 'pull';
    try {
      await passReadHooks(call, client);
      const way = { from: start, to: call.service.stage.revision, most: MOST_ANSWERED, added };
      const news = await newsBetween(call, spans, client, way);
      if (typeof news === 'string') return 'pull';
      this.#feed.note(client, news);
      return news;
    } catch {
      // The commits are stored. A pull meets the same failure, and can report it.
      return 'pull';
    }
  }
}

/** What a commit that came straight after the client's base stored, as the client sees it. */
async function changesOf(
  { call, client, base }: Origin,
  { commit, stored }: Landed,
): Promise<ChangeSet | undefined> {
  if (stored) return stored.changes;
  const changes = await changesIfKept(call.service.stage, base.revision, commit.revision);
  return changes && changesFor(client, changes);
}

/** What takes a client past its commits. They are stored, so nothing here may fail the request. */
async function newsAfter(origin: Origin, landed: readonly Landed[]): Promise<Answer['news']> {
  const { call, client, spans, base } = origin;
  if (landed.length === 0) return undefined;
  if (client.hasOtherRights) return 'pull';
  const last = landed.reduce((a, b) => (b.commit.revision > a.commit.revision ? b : a));
  const { commit, mark, stored } = last;
  if (commit.revision === base.revision) return { ...headFor(client, base), steps: [] };
  const end = spans.endOfWrite(commit.revision);
  const isNext = commit.revision === base.revision + 1;
  if (isNext && stored?.isAsSent && landed.length === 1 && end === commit.revision)
    return undefined;
  const own = async (): Promise<News | 'pull'> => {
    const changes = await changesOf(origin, last);
    if (!changes) return 'pull';
    return { revision: commit.revision, id: mark, steps: [kit.packChanges(changes)] };
  };
  const all = async (): Promise<News | 'pull'> => {
    await passReadHooks(call, client);
    const news = await newsBetween(call, spans, client, { from: base, to: end });
    return typeof news === 'string' ? 'pull' : news;
  };
  // A pull meets the same failure, and can report it.
  const orPull = (news: Promise<News | 'pull'>): Promise<News | 'pull'> => news.catch(() => 'pull');
  const news = isNext && end === commit.revision ? 'pull' : await orPull(all());
  return news === 'pull' && isNext ? orPull(own()) : news;
}
