import {
  type Erasure,
  FormatError,
  type InstanceKey,
  type JsonObject,
  backRepoKit as kit,
  type Stage,
} from '@stagekit/core';
import { assertStageRule } from '../guards/access.js';
import { requiredNumber } from '../guards/body.js';
import { withheld } from '../guards/withholding.js';
import { keyOf } from '../keys.js';
import type { Call } from '../service.js';
import { judge, write } from '../write.js';
import type { Client } from './clients.js';
import { modelsRead } from './news.js';
import { ifKept, stored } from './past.js';
import { detailsIn } from './sent.js';

const UNWIPED =
  "The erasure is committed, but its values may still be in the server's files. The server's " +
  '`onError` has been told why. Once that is mended, erase the same key again.';

/** Thrown to leave a transaction that is to store nothing. */
class Settled {
  constructor(readonly erasure: Erasure) {}
}

/** Answers `POST erase`. */
export async function erase(
  call: Call,
  client: Client,
  body: JsonObject,
): Promise<Erasure & { readonly unfinished?: string }> {
  assertStageRule(call, 'erase');
  const { model, id } = Object(body.key);
  if (typeof model !== 'string' || typeof id !== 'string' || id === '')
    throw new FormatError('An erasure needs a key with a model and an id.');
  if (typeof body.dryRun !== 'boolean')
    throw new FormatError('An erasure needs dryRun, as true or false.');
  const { service } = call;
  const key = { model: service.model(model).name, id };
  const done = await carryOut(call, key, body).catch((error: unknown) => {
    if (error instanceof Settled) return error.erasure;
    throw client.sight ? withheld(client.sight, error, [key]) : error;
  });
  const others = shownTo(call, client, done.keys).filter((one) => keyOf(one) !== keyOf(key));
  const erasure = { ...done, keys: [key, ...others] };
  try {
    if (erasure.commit) await kit.finishErasure(service.stage);
    return erasure;
  } catch (error) {
    service.report(error);
    return { ...erasure, unfinished: UNWIPED };
  }
}

/** Answers `GET erased`. */
export async function erasedAsked(
  call: Call,
  client: Client,
  query: Record<string, string>,
): Promise<InstanceKey[]> {
  const [from, to] = [requiredNumber('from', query.from), requiredNumber('to', query.to)];
  return shownTo(call, client, await stored(kit.erasedBetween(call.service.stage, from, to)));
}

/** Nothing is left of an erased instance to judge a rule by, so this goes by its model. */
function shownTo(call: Call, client: Client, keys: readonly InstanceKey[]): InstanceKey[] {
  const models = modelsRead(call, client);
  return keys.filter(({ model }) => models.includes(model));
}

/** An erasure is serializable, so a copy of the request that comes second finds the first in the log. */
async function carryOut(call: Call, key: InstanceKey, body: JsonObject): Promise<Erasure> {
  const { stage } = call.service;
  const details = detailsIn(call, body);
  let reach: Omit<Erasure, 'commit'> = { keys: [], found: false };
  const edit = async (draft: Stage): Promise<undefined> => {
    reach = await kit.eraseIn(stage, draft, key);
    await refuseRepeat(stage, draft, key, details.id);
  };
  if (body.dryRun) {
    await judge(call, edit);
    return { ...reach, commit: null };
  }
  const { commit = null } = await write(call, edit, details);
  return { ...reach, commit };
}

async function refuseRepeat(
  stage: Stage,
  draft: Stage,
  key: InstanceKey,
  id: string,
): Promise<void> {
  const commits = await ifKept(draft.log({ instance: key }));
  const commit = commits?.find((one) => one.id === id);
  if (!commit) return;
  const keys = await kit.erasedBetween(stage, commit.revision - 1, commit.revision);
  if (keys.length > 0) throw new Settled({ keys, found: true, commit });
}
