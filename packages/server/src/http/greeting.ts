import { type ModelDescription, type OpenContext, SchemaError, StageError } from '@stagekit/core';
import type { AccessError } from '../wire/problem.js';
import { fingerprint, type Welcome } from '../wire/protocol.js';
import type { Transport } from './transport.js';

/** How long a stage that can open from its working copy waits for the server. */
const RESUME_AFTER_MS = 1000;

/** Checks the models with the server, and settles whom the transport acts for. */
export async function greet(
  transport: Transport,
  { schema, partial, local }: OpenContext,
): Promise<void> {
  const { connection } = transport;
  const hello = fingerprint(schema);
  const owner = local?.resumes && (local.resumes.user ?? '');
  let user: string | undefined;
  transport.partial = partial ? 1 : undefined;
  transport.schema = hello;
  transport.user = undefined;

  const ask = async (): Promise<void> => {
    const query = { hello, schema: undefined };
    const answer = await transport.json<Welcome | ModelDescription[]>('schema', { query }, 0);
    const welcome = Array.isArray(answer) ? { schema: answer } : answer;
    user = welcome.user;
    if (local && user === undefined)
      throw new StageError('USAGE', 'local needs a server that says who the user is. Upgrade it.');
    const names = welcome.schema && differing(schema, welcome.schema);
    if (!names) return;
    // Only the server knows whether it can serve models that are not its own.
    await transport.json('schema').catch((error: unknown) => {
      if (!(error instanceof SchemaError)) throw error;
      // Text that is written at the call would be dropped from a production bundle, as advice.
      const message = `These models differ from the server's: ${names}. Use the same models on both sides.`;
      throw new SchemaError(message);
    });
  };

  if (owner === undefined) await ask();
  else {
    await new Promise((resolve, reject) => {
      const timer = setTimeout(resolve, RESUME_AFTER_MS);
      ask()
        .catch((error: AccessError) => {
          const mayPass = ['BACK_REPO', 'SCHEMA'].includes(error.code) || error.status === 401;
          // The copy is of no use to another user.
          if (!mayPass || (user && user !== owner)) throw error;
          user = undefined;
        })
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
    if (!user && user !== owner && connection.value !== 'outdated') connection.set('offline');
  }
  if (local) transport.user = user || owner || '';
}

/** The names of the models that are not alike on both sides. */
function differing(ours: readonly ModelDescription[], theirs: readonly ModelDescription[]): string {
  const all = [...ours, ...theirs].map((model) => ({ model, shape: fingerprint([model]) }));
  const unmatched = all.filter((a) => !all.some((b) => a !== b && a.shape === b.shape));
  return [...new Set(unmatched.map(({ model }) => model.name))].join(', ');
}
