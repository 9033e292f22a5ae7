import { guarded } from './guarded.js';

type Deferred = typeof import('./deferred.js');

let loaded: Deferred | undefined;

/** The rarely used calls, fetched on first use. A failure is not kept, since the network may return. */
export async function deferred(): Promise<Deferred> {
  loaded ??= await guarded('load its code', () => import('./deferred.js'));
  return loaded;
}
