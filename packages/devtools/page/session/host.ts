import { BackRepoError, StageError } from '@stagekit/core';
import { useEffect, useState } from 'react';
import { type Candidate, type Finding, HOST_PATH } from '../../src/shared/protocol.js';

type Query = Record<string, string>;

const CHECK_DELAY_MS = 150;

/** Calls one of the host's routes, and throws unless it succeeds. */
export async function post(path: string, query: Query = {}, body?: BodyInit): Promise<Response> {
  const url = `${HOST_PATH}/${path}?${new URLSearchParams(query)}`;
  const response = await fetch(url, { method: 'POST', body }).catch((cause: unknown) => {
    throw new BackRepoError('The server cannot be reached. Check that it is running.', { cause });
  });
  if (response.ok) return response;
  const { code, detail } = await response.json();
  throw new StageError(code, detail);
}

/** The answer of one of the host's routes. */
export async function ask<T>(path: string, query?: Query, body?: BodyInit): Promise<T> {
  const { value, refusal } = await (await post(path, query, body)).json();
  if (refusal) throw new StageError(refusal.code, refusal.message);
  return value;
}

/** What the real models' checks and codecs refuse in these instances. */
export function useFindings(candidates: readonly Candidate[]): readonly Finding[] {
  const [findings, setFindings] = useState<readonly Finding[]>([]);
  const body = candidates.length > 0 ? JSON.stringify(candidates) : undefined;
  useEffect(() => {
    if (!body) return setFindings([]);
    let isCurrent = true;
    const timer = setTimeout(async () => {
      // The commit is checked in any case, so an early warning that fails is only left out.
      const found = await ask<Finding[]>('check', {}, body).catch(() => []);
      if (isCurrent) setFindings(found);
    }, CHECK_DELAY_MS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [body]);
  return findings;
}

/** The first finding about a field, worded as a draft words its own. */
export function issueAt(findings: readonly Finding[], name: string): string | undefined {
  const found = findings.find(({ path }) => path.split('.')[0] === name);
  const rest = found?.path.slice(name.length + 1);
  return rest ? `${rest}: ${found?.message}` : found?.message;
}
