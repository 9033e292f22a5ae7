import { createPublicKey, type JsonWebKey, KeyObject } from 'node:crypto';
import { StageError } from '@stagekit/core';
import type { JWK } from 'jose';

/** A key as people have one: PEM text or its bytes, a JWK, a `KeyObject` or a `CryptoKey`. */
export type JwtKey = string | Uint8Array | JWK | CryptoKey | { readonly type: string };

type Verifier = Uint8Array | JWK | CryptoKey;

const SHORTEST_SECRET = 32;
const SHORTEST_MODULUS = 2048;
const CURVES = ['P-256', 'P-384', 'P-521', 'Ed25519'];

const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const isBytes = (given: unknown): given is Uint8Array => ArrayBuffer.isView(given);

/** The bytes of a shared secret. */
export function secretOf(secret: string | Uint8Array | undefined): Uint8Array {
  const bytes = typeof secret === 'string' ? new TextEncoder().encode(secret) : secret;
  if (!isBytes(bytes) || bytes.length < SHORTEST_SECRET)
    throw new StageError('USAGE', `A JWT secret needs at least ${SHORTEST_SECRET} bytes.`);
  // Whoever has the public key could sign with it.
  if (/-----BEGIN [A-Z ]*(PUBLIC KEY|CERTIFICATE)/.test(textOf(bytes)))
    throw new StageError('USAGE', 'The secret of jwt() is a public key. Give it as key.');
  return bytes;
}

/** What verifies tokens with this key. One that could verify none is refused. */
export function verifierOf(key: JwtKey): Verifier {
  try {
    return read(key);
  } catch (cause) {
    throw new StageError(
      'USAGE',
      `The key of jwt() cannot verify tokens (${(cause as Error).message}). Give a public key as ` +
        'PEM text, a JWK, a KeyObject or a CryptoKey, or give a shared secret as secret.',
      { cause },
    );
  }
}

function read(key: JwtKey): Verifier {
  if (typeof key === 'string') return publicPart(createPublicKey(key));
  if (isBytes(key)) return fromBytes(Buffer.from(key));
  if (key instanceof KeyObject)
    return key.type === 'secret' ? secretOf(key.export()) : publicPart(key);
  if ('usages' in key) {
    if (!key.usages.includes('verify')) throw new Error('its usages lack "verify"');
    const { modulusLength } = key.algorithm as RsaKeyAlgorithm;
    assertLongEnough(modulusLength);
    return key;
  }
  const jwk = key as JWK;
  if ((jwk.use ?? 'sig') !== 'sig') throw new Error(`its use is "${jwk.use}"`);
  const limit = jwk.alg ? { alg: jwk.alg } : {};
  if (jwk.kty !== 'oct')
    return { ...publicPart(createPublicKey({ key: jwk as JsonWebKey, format: 'jwk' })), ...limit };
  secretOf(Buffer.from(jwk.k ?? '', 'base64url'));
  return { kty: 'oct', k: jwk.k, ...limit };
}

/** A key file that was read without an encoding must not be taken for a shared secret. */
function fromBytes(key: Buffer): Verifier {
  if (key.includes('-----BEGIN ')) return publicPart(createPublicKey(key));
  if (/^\s*\{[\s\S]*"kty"/.test(textOf(key))) return read(JSON.parse(textOf(key)));
  let parsed: KeyObject;
  try {
    parsed = createPublicKey({ key, format: 'der', type: 'spki' });
  } catch {
    return secretOf(key);
  }
  return publicPart(parsed);
}

function publicPart(key: KeyObject): JWK {
  const jwk = (key.type === 'public' ? key : createPublicKey(key)).export({ format: 'jwk' });
  assertLongEnough(key.asymmetricKeyDetails?.modulusLength);
  if (jwk.crv && !CURVES.includes(jwk.crv))
    throw new Error(`its curve is ${jwk.crv}, and not one of ${CURVES.join(', ')}`);
  return jwk as JWK;
}

function assertLongEnough(bits = SHORTEST_MODULUS): void {
  if (bits < SHORTEST_MODULUS) throw new Error(`an RSA key needs ${SHORTEST_MODULUS} bits`);
}
