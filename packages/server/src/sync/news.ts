import { type ChangeSet, type JsonObject, StageError } from '@stagekit/core';
import { requiredNumber, wholeNumber } from '../guards/body.js';
import { afterRead, beforeRead, hasReadHooks } from '../hooks.js';
import type { Call } from '../service.js';
import type { News } from '../wire/protocol.js';
import { NO_CHANGES, sideOf } from '../write.js';
import type { Client } from './clients.js';
import { headOf, newsFor, stored } from './past.js';
import { changesFor, stepsFor } from './projecting.js';
import type { Spans } from './spans.js';

/** A sync client reads every model, so any `beforeRead` hook can refuse it. */
export async function passReadHooks(call: Call): Promise<void> {
  if (!hasReadHooks(call.service)) return;
  for (const name of call.service.models.keys()) await beforeRead(call, name);
}

/** Answers `GET changes`. */
export async function newsAsked(
  call: Call,
  spans: Spans,
  client: Client,
  query: Record<string, string>,
): Promise<News | 'lost' | 'pruned'> {
  const latest = await call.service.readCommitted(({ revision }) => revision);
  const from = requiredNumber('from', query.from);
  const to = wholeNumber('to', query.to) ?? latest;
  if (client.takesSteps && from > latest) return 'lost';
  if (from > to || to > latest) {
    const reason = `There is no span from revision ${from} to ${to}. The latest is ${latest}.`;
    throw new StageError('HISTORY', reason);
  }
  return newsBetween(call, spans, client, from, to);
}

/** The way between two revisions in the form that a client reads, once `afterRead` hooks have seen it. */
export async function newsBetween(
  call: Call,
  spans: Spans,
  client: Client,
  from: number,
  to: number,
): Promise<News | 'lost' | 'pruned'> {
  const { stage, models } = call.service;
  const found = await stored(newsFor(spans, client, from, to));
  if (typeof found === 'string') return client.takesSteps ? found : 'pruned';
  const steps = client.takesSteps ? stepsFor(client, found) : undefined;
  if (client.takesSteps && !steps) return 'pruned';
  if (steps && !hasReadHooks(call.service)) return { ...headOf(found), steps };
  const changes = await (from < to ? stored(stage.diff(from, to)) : NO_CHANGES);
  for (const name of models.keys()) await afterRead(call, name, () => itemsIn(changes, name));
  return { ...headOf(found), ...(steps ? { steps } : { changes: changesFor(client, changes) }) };
}

function itemsIn({ added, updated, removed }: ChangeSet, name: string): JsonObject[] {
  const updates = updated.map((update) => ({ ...update, values: sideOf(update, 'newValue') }));
  return [added, updates, removed]
    .flat()
    .filter(({ model }) => model === name)
    .map(({ id, values }) => ({ id, ...values }));
}
