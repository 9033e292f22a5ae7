import { FormatError } from '@stagekit/core';
import type { Permit } from '../guards/access.js';
import { readsHeaderAlone } from '../guards/auth.js';
import { hasHooks } from '../hooks.js';

/** Refuses query parameters, but for the `known`, unless the program's own code may read them. */
export function assertNoQuery({ call, model }: Permit, known: readonly string[] = []): void {
  const { service, request } = call;
  const { auth } = service.options;
  if (hasHooks(service, model.name) || (auth && !readsHeaderAlone(auth))) return;
  const name = [...new URL(request.url).searchParams.keys()].find((key) => !known.includes(key));
  if (name === undefined) return;
  throw new FormatError(`This request has no parameter ${JSON.stringify(name)}. Leave it out.`);
}

/** The value of a parameter that makes sense only once. */
export function single(search: URLSearchParams, name: string): string | undefined {
  const [first, second] = search.getAll(name);
  if (second === undefined) return first;
  throw new FormatError(`${name} is repeated. Give it once.`);
}
