import { type ChangeSet, FormatError, type JsonObject, backRepoKit as kit } from '@stagekit/core';
import { assertStageRule, assertWritable } from '../../guards/access.js';
import { requiredNumber, wholeNumber } from '../../guards/body.js';
import type { Call } from '../../service.js';
import type { Client } from '../clients.js';
import { showToHooks } from '../news.js';
import { stored } from '../past.js';
import { baseIn, headIn, keyIn, queryIn, textIn, verifyRecord, writeIn } from './given.js';
import { branchesFor } from './rights.js';

const WRITES = ['create', 'commit', 'delete', 'prune'];

/** Answers `POST branches`, whose body names a method of `BranchStorage` and has its arguments. */
export async function callBranches(call: Call, client: Client, body: JsonObject): Promise<unknown> {
  const storage = branchesFor(call, client);
  const { method, given } = body;
  const [first, second, third] = (Array.isArray(given) ? given : []).map((one) => one ?? undefined);
  const show = (changes: ChangeSet): Promise<void> => showToHooks(call, client, changes);
  if (WRITES.includes(method as string)) assertWritable(call);
  switch (method) {
    case 'list':
      return stored(storage.list());
    case 'create':
      return stored(storage.create(first as string));
    case 'read': {
      const state = await stored(storage.read(textIn('name of a branch', first)));
      const added = state?.rows.flatMap(({ base, head }) => [base ?? [], head ?? []].flat()) ?? [];
      await show({ added, updated: [], removed: [] });
      return state;
    }
    case 'commit':
      return storage.commit(headIn(first), writeIn(call, second), (record) =>
        verifyRecord(call, record),
      );
    case 'delete':
      return stored(storage.delete('mark' in Object(first) ? headIn(first) : keyIn(first)));
    case 'log':
      return stored(storage.log(keyIn(first), queryIn(second)));
    case 'diff': {
      const [from, to] = [requiredNumber('from', second), wholeNumber('to', third)];
      const found = await stored(storage.diff(keyIn(first), from, to));
      if (found !== 'pruned') await show(found.changes);
      return found;
    }
    case 'since': {
      const news = await stored(
        storage.since(keyIn(first), baseIn(second), wholeNumber('to', third)),
      );
      if (typeof news === 'string') return news;
      for (const step of news.steps) await show(step as ChangeSet);
      return { ...news, steps: news.steps.map(kit.packChanges) };
    }
    case 'prune':
      assertStageRule(call, 'prune');
      return stored(storage.prune(keyIn(first), requiredNumber('before', second)));
    default:
      throw new FormatError(`Branches have no method ${JSON.stringify(method)}.`);
  }
}
