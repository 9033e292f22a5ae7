import { generateKeyPairSync } from 'node:crypto';
import { jwt } from '@stagekit/server';
import { importSPKI, SignJWT } from 'jose';
import { describe, expect, test } from 'vitest';

const pemOf = (key) => key.export({ type: 'spki', format: 'pem' });
const rsa = (modulusLength) => generateKeyPairSync('rsa', { modulusLength });
const ec = (namedCurve) => generateKeyPairSync('ec', { namedCurve });

async function userOf(auth, alg, key) {
  const token = await new SignJWT({ sub: 'ann' }).setProtectedHeader({ alg }).sign(key);
  return auth(new Request('http://localhost', { headers: { authorization: `Bearer ${token}` } }));
}

describe.each([
  ['RS256', rsa(2048)],
  ['ES256', ec('P-256')],
  ['EdDSA', generateKeyPairSync('ed25519')],
])('a key for %s', (alg, { publicKey, privateKey }) => {
  const pem = pemOf(publicKey);
  test.each([
    ['PEM text', () => pem],
    ['the bytes of PEM text', () => Buffer.from(pem)],
    ['DER', () => publicKey.export({ type: 'spki', format: 'der' })],
    ['a JWK', () => publicKey.export({ format: 'jwk' })],
    ['a KeyObject', () => publicKey],
    ['a private KeyObject', () => privateKey],
    ['a CryptoKey', () => importSPKI(pem, alg)],
  ])('verifies as %s, and is no shared secret', async (_, make) => {
    const auth = jwt({ key: await make() });
    expect((await userOf(auth, alg, privateKey)).id).toBe('ann');
    await expect(userOf(auth, 'HS256', Buffer.from(pem))).rejects.toMatchObject({ status: 401 });
  });
});

test.each([
  ['a path', { key: 'keys/public.pem' }],
  ['a set of keys', { key: { keys: [] } }],
  ['a promise', { key: Promise.resolve() }],
  ['a short RSA key', { key: rsa(1024).publicKey }],
  ['a curve that signs no JWT', { key: generateKeyPairSync('x25519').publicKey }],
  ['a public key as the secret', { secret: pemOf(ec('P-256').publicKey) }],
])('refuses %s at the start', (_, options) => {
  expect(() => jwt(options)).toThrow(/of jwt\(\)/);
});
