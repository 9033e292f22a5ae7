import {
  type ChangeSet,
  type InstanceKey,
  type JsonObject,
  type backRepoKit as kit,
  StageError,
} from '@stagekit/core';
import { requiredNumber, wholeNumber } from '../guards/body.js';
import type { Sight } from '../guards/sight.js';
import { afterRead, beforeRead, hasReadHooks } from '../hooks.js';
import { keyOf, keysIn } from '../keys.js';
import type { Call } from '../service.js';
import type { News } from '../wire/protocol.js';
import { NO_CHANGES, sideOf } from '../write.js';
import { type Client, headFor } from './clients.js';
import type { Feed } from './feed.js';
import { hasErasure, newsFor, stored } from './past.js';
import { changesFor, seenFor, stepsFor } from './projecting.js';
import { readableDiff } from './readable/history.js';
import { nothingSeen, readPassage, type Seen } from './readable/passage.js';
import type { Span, Spans } from './spans.js';

/** The news that a client wants. */
export interface Way {
  readonly from: kit.Base;
  readonly to: number;
  /** The latest revision, if `to` was asked for and is earlier. Its rights must allow the news too. */
  readonly present?: number | undefined;
  /** Set if the client is to stand on the end, and does not only look at the changes. */
  readonly isPull?: boolean | undefined;
  /** Past this many instances it would rather load again. */
  readonly most?: number | undefined;
  /** The instances that it has just added, and has to be told of even if it may not read them. */
  readonly added?: readonly InstanceKey[] | undefined;
}

/** The models of which a sync client may get instances. */
export function modelsRead({ service }: Call, { sight }: Client): string[] {
  const names = [...service.models.keys()];
  return names.filter((name) => sight?.permit(name).couldAllow('read') ?? true);
}

/** A sync client reads all those models, so the `beforeRead` hook of any can refuse it. */
export async function passReadHooks(call: Call, client: Client): Promise<void> {
  if (!hasReadHooks(call.service)) return;
  for (const name of modelsRead(call, client)) await beforeRead(call, name);
}

/** Has the `afterRead` hooks see changes that are about to be sent. */
export async function showToHooks(call: Call, client: Client, changes: ChangeSet): Promise<void> {
  for (const name of modelsRead(call, client))
    await afterRead(call, name, () => itemsIn(changes, name));
}

/** Answers `GET changes`. */
export async function newsAsked(
  call: Call,
  { spans, feed }: { readonly spans: Spans; readonly feed: Feed },
  asker: Client,
  query: Record<string, string>,
): Promise<News | 'lost' | 'pruned'> {
  const client = query.net ? { ...asker, takesSteps: false } : asker;
  const latest = await call.service.readCommitted(({ revision }) => revision);
  const from = { revision: requiredNumber('from', query.from), mark: client.mark };
  const end = wholeNumber('to', query.to);
  const to = end ?? latest;
  if (client.takesSteps && from.revision > latest) return 'lost';
  if (from.revision > to || to > latest) {
    const reason = `There is no span from revision ${from.revision} to ${to}. The latest is ${latest}.`;
    throw new StageError('HISTORY', reason);
  }
  const most = wholeNumber('most', query.most);
  if (end !== undefined || !client.takesSteps)
    return newsBetween(call, spans, client, {
      from,
      to,
      most,
      present: latest,
      isPull: end === undefined && !query.net,
    });
  if (client.hasOtherRights) return 'pruned';
  const start = feed.furthestLike(client, from);
  const way = { from: start, to: Math.max(to, start.revision), most };
  const news = await newsBetween(call, spans, client, way);
  if (typeof news === 'object') feed.note(client, news);
  return news;
}

/** The way between two revisions in the form that a client reads, once `afterRead` hooks have seen it. */
export async function newsBetween(
  call: Call,
  spans: Spans,
  client: Client,
  way: Way,
): Promise<News | 'lost' | 'pruned'> {
  const { sight, takesSteps } = client;
  const { from, to, most = Infinity } = way;
  const span = await stored(newsFor(spans, { ...client, mark: from.mark }, from.revision, to));
  if (typeof span === 'string') return takesSteps ? span : 'pruned';
  const head = headFor(client, span);
  const show = (changes: ChangeSet): Promise<void> => showToHooks(call, client, changes);
  const net = async (): Promise<ChangeSet> => {
    if (from.revision === to) return NO_CHANGES;
    const { stage } = call.service;
    return stored(sight ? readableDiff(sight, from.revision, to) : stage.diff(from.revision, to));
  };
  if (!takesSteps) {
    // A net change has nothing of an erased instance, so the client would keep it.
    if (way.isPull && hasErasure(span)) return 'pruned';
    const changes = await net();
    await show(changes);
    return { ...head, changes: changesFor(client, changes) };
  }
  const seen = sight && (await seenOn(sight, way, span));
  if (seen === 'pruned') return seen;
  const steps = seen ? seenFor(client, seen) : stepsFor(client, span);
  if (!steps || (most < Infinity && steps.flatMap(keysIn).length > most)) return 'pruned';
  if (hasReadHooks(call.service))
    await show(seen ? { ...seen, added: [...seen.added, ...seen.arrived] } : await net());
  return { ...head, steps };
}

async function seenOn(sight: Sight, way: Way, span: Span): Promise<Seen | 'pruned'> {
  const { from, present, added = [] } = way;
  if (from.revision === span.revision) return nothingSeen();
  const { service } = sight.call;
  const seen = await readPassage(
    service,
    from,
    span,
    (passage, now) => passage.seenBy(sight, now),
    present,
  );
  if (seen === 'pruned' || added.length === 0) return seen;
  const told = new Set(keysIn(seen).map(keyOf));
  return { ...seen, left: seen.left.concat(added.filter((key) => !told.has(keyOf(key)))) };
}

function itemsIn({ added, updated, removed }: ChangeSet, name: string): JsonObject[] {
  const updates = updated.map((update) => ({ ...update, values: sideOf(update, 'newValue') }));
  return [added, updates, removed]
    .flat()
    .filter(({ model }) => model === name)
    .map(({ id, values }) => ({ id, ...values }));
}
