import type { backRepoKit as kit } from '@stagekit/core';
import type { SentCommit } from '../wire/protocol.js';
import { follow } from './events.js';
import { revive } from './groups.js';
import type { Transport } from './transport.js';

/** The server's branches. Every call is safe to repeat. */
export function branchesThrough(transport: Transport): kit.BranchStorage {
  const call =
    <T>(method: keyof kit.BranchStorage) =>
    (...given: unknown[]): Promise<T> =>
      transport.json<T>('branches', { body: JSON.stringify({ method, given }) });
  return {
    list: call('list'),
    create: call('create'),
    read: call('read'),
    commit: async (parent, write) => {
      const commit = await call<SentCommit | 'stale'>('commit')(parent, write);
      return commit === 'stale' ? commit : revive(commit);
    },
    delete: call('delete'),
    log: async (...given) => (await call<SentCommit[]>('log')(...given)).map(revive),
    diff: call('diff'),
    since: call('since'),
    prune: call('prune'),
    subscribe: (notify) => follow(transport, notify, notify, 'branch-events'),
  };
}
