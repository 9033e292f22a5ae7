import { BackRepoError, StageError } from '@stagekit/core';
import { useEffect, useState } from 'react';
import { BRANCH_PATH, type Candidate, type Finding, HOST_PATH } from '../../src/shared/protocol.js';
import { currentBranch } from './place.js';

type Query = Record<string, string>;

const CHECK_DELAY_MS = 150;

/** The path under which the host serves a branch, or the main line. */
export function baseOf(branch: string | undefined): string {
  return branch === undefined ? '' : BRANCH_PATH + encodeURIComponent(branch);
}

/** The URL of one of the host's routes, for the branch that the page is on. */
export function hostUrl(path: string, query: Query = {}, base = baseOf(currentBranch())): string {
  return `${base}${HOST_PATH}/${path}?${new URLSearchParams(query)}`;
}

async function send(url: string, body: BodyInit | undefined): Promise<Response> {
  const response = await fetch(url, { method: 'POST', body }).catch((cause: unknown) => {
    throw new BackRepoError('The server cannot be reached. Check that it is running.', { cause });
  });
  if (response.ok) return response;
  const { code, detail } = await response.json();
  throw new StageError(code, detail);
}

async function valueIn<T>(response: Response): Promise<T> {
  const { value, refusal } = await response.json();
  if (refusal) throw new StageError(refusal.code, refusal.message);
  return value;
}

/** Calls one of the host's routes, and throws unless it succeeds. */
export function post(path: string, query?: Query, body?: BodyInit): Promise<Response> {
  return send(hostUrl(path, query), body);
}

/** The answer of one of the host's routes. */
export async function ask<T>(path: string, query?: Query, body?: BodyInit): Promise<T> {
  return valueIn(await post(path, query, body));
}

/** As `ask`, for a route that belongs to no branch. */
export async function askMain<T>(path: string, query?: Query, body?: BodyInit): Promise<T> {
  return valueIn(await send(hostUrl(path, query, baseOf(undefined)), body));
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
