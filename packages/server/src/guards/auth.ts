import { StageError } from '@stagekit/core';
import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { digest } from '../digest.js';
import { assertFunction, settingsOf } from '../options.js';
import { AccessError } from '../wire/problem.js';
import { type JwtKey, secretOf, verifierOf } from './jwt-key.js';

/** Who sent a request. `id` becomes the author of their commits. Rules and hooks see the rest. */
export interface User {
  readonly id: string;
  readonly admin?: boolean | undefined;
  readonly [key: string]: unknown;
}

type Found = User | null | undefined;

/** Gives the user, or nothing for a guest. It throws an `AccessError` to refuse the request. */
export type Auth = (request: Request) => Found | Promise<Found>;

/** The argument of `jwt`. It needs one of `secret`, `key` and `jwks`. */
export interface JwtOptions {
  /** A shared secret of at least 32 bytes. */
  readonly secret?: string | Uint8Array | undefined;
  /** The issuer's public key or certificate. */
  readonly key?: JwtKey | undefined;
  /** Where the issuer publishes its keys. */
  readonly jwks?: string | URL | undefined;
  readonly issuer?: string | string[] | undefined;
  readonly audience?: string | string[] | undefined;
  /** Makes the user from verified claims. By default its id is `sub`, and it is no admin. */
  readonly user?: ((claims: JWTPayload) => Found | Promise<Found>) | undefined;
}

/** The issuer's keys could not be read, which says nothing about the token. */
const ISSUER_FAULTS = ['ERR_JWKS_TIMEOUT', 'ERR_JWKS_INVALID', 'ERR_JOSE_GENERIC'];

const bearers = new WeakSet<Auth>();

/** Whether `auth` is known to look at nothing but the Authorization header. */
export function readsHeaderAlone(auth: Auth): boolean {
  return bearers.has(auth);
}

/**
 * Reads `Authorization: Bearer <token>`. It takes the users by their tokens, or a function that
 * looks one up. A request with no token is a guest's, and one with an unknown token is refused.
 */
export function bearer(
  users: Readonly<Record<string, User>> | ((token: string) => Found | Promise<Found>),
  ...extra: never[]
): Auth {
  if (extra.length > 0) throw new StageError('USAGE', 'bearer() takes users, and no options.');
  const find = typeof users === 'function' ? users : lookUpIn(users);
  const auth: Auth = async (request) => {
    const header = request.headers.get('authorization');
    if (header === null) return null;
    const token = /^Bearer +(\S+)$/i.exec(header)?.[1];
    const user = token && (await find(token));
    if (user) return user;
    throw new AccessError('The bearer token is not valid. Sign in again.', { status: 401 });
  };
  bearers.add(auth);
  return auth;
}

/** Digests are compared, so that the time taken tells nothing about a token. */
function lookUpIn(users: Readonly<Record<string, User>>): (token: string) => Promise<Found> {
  const isTable = Object.prototype.toString.call(users) === '[object Object]';
  if (!isTable || Object.keys(users).some((token) => /^(undefined|null|)$|\s/.test(token))) {
    throw new StageError(
      'USAGE',
      "bearer() takes users by token, as in { [token]: { id: 'ci' } }. Check that each token is set, and has no spaces.",
    );
  }
  if (Object.values(users).some((user) => user && (typeof user.id !== 'string' || !user.id)))
    throw new StageError('USAGE', "Each user of bearer() needs an id, as in { id: 'ci' }.");
  const known = Promise.all(
    Object.entries(users).map(async ([token, user]) => [await digest(token), user] as const),
  ).then((entries) => new Map(entries));
  return async (token) => (await known).get(await digest(token));
}

/** Reads a signed JSON Web Token from `Authorization: Bearer`, and checks its claims and expiry. */
export function jwt(options: JwtOptions): Auth {
  // A misspelt `audience` or `issuer` would let in the tokens of other services.
  settingsOf('jwt()', options, ['secret', 'key', 'jwks', 'issuer', 'audience', 'user']);
  const { issuer, audience, user = subjectOf } = options;
  assertFunction('The user of jwt()', user);
  assertClaim('issuer', issuer);
  assertClaim('audience', audience);
  const key = keyOf(options);
  return bearer(async (token) => {
    let claims: JWTPayload;
    try {
      claims = (await jwtVerify(token, key, { issuer, audience })).payload;
    } catch (error) {
      // An algorithm that does not fit a given key is a TypeError. So is a failed fetch of keys.
      const isUnfit = error instanceof TypeError && !options.jwks;
      const isBad = error instanceof errors.JOSEError && !ISSUER_FAULTS.includes(error.code);
      if (isUnfit || isBad) return null;
      throw error;
    }
    return user(claims);
  });
}

/** An empty one, as from a variable that is not set, would turn the check off or fail every token. */
function assertClaim(name: string, given: string | string[] | undefined): void {
  const all = [given].flat();
  if (given === undefined || (all.length > 0 && all.every((one) => one && typeof one === 'string')))
    return;
  throw new StageError(
    'USAGE',
    `The ${name} of jwt() must be a string or a list of them, and not empty.`,
  );
}

function subjectOf(claims: JWTPayload): Found {
  return typeof claims.sub === 'string' && claims.sub ? { id: claims.sub, claims } : null;
}

function keyOf({ secret, key, jwks }: JwtOptions): JWTVerifyGetKey {
  if ([secret, key, jwks].filter(Boolean).length !== 1)
    throw new StageError('USAGE', 'jwt() needs exactly one of secret, key and jwks.');
  if (jwks && !(URL.canParse(String(jwks)) && /^https?:/i.test(String(jwks))))
    throw new StageError('USAGE', `jwks must be a full URL, not "${jwks}".`);
  if (jwks) return createRemoteJWKSet(new URL(jwks));
  const verifier = key ? verifierOf(key) : secretOf(secret);
  return () => verifier;
}
