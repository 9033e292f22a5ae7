import { backRepoKit as kit } from '@stagekit/core';
import { denial, passesStageRule } from '../../guards/access.js';
import { Refusal } from '../../problems.js';
import type { Call } from '../../service.js';
import { AccessError } from '../../wire/problem.js';
import type { Client } from '../clients.js';

/** The branches of the server's stage, for a client that may use them. */
export function branchesFor(call: Call, client: Client): kit.BranchStorage {
  if (!passesStageRule(call, 'branches')) throw denial(call, 'use the branches of this stage');
  if (client.sight) throw new AccessError('Branches need the right to read everything.');
  if (client.projection) throw new Refusal(409, kit.outdatedForBranches().message, 'SCHEMA');
  const storage = kit.branchStorageOf(call.service.stage);
  if (!storage) throw new Refusal(404, "The server's back repo cannot keep branches.");
  return storage;
}
