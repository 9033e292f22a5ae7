// Swaps an email and a password for a token, which the page then sends with every request.
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { sign } from 'hono/jwt';
import type { Stage } from 'stagekit';
import { User } from '../models.js';

const WEEK_SECONDS = 7 * 24 * 60 * 60;

export async function hashPassword(
  password: string,
  salt = randomBytes(16).toString('hex'),
): Promise<string> {
  const hash = await promisify<string, string, number, Buffer>(scrypt)(password, salt, 32);
  return `${salt}:${hash.toString('hex')}`;
}

async function isPassword(password: string, stored: string): Promise<boolean> {
  const given = await hashPassword(password, stored.split(':')[0]);
  return timingSafeEqual(Buffer.from(given), Buffer.from(stored));
}

export function signInRoute(stage: Stage, secret: string): Hono {
  return new Hono().post('/sign-in', bodyLimit({ maxSize: 4096 }), async (c) => {
    const { email, password } = await c.req.parseBody();
    const user = stage.find(User, { email: String(email).trim().toLowerCase() });
    if (!user?.passwordHash || !(await isPassword(String(password), user.passwordHash)))
      return c.text('The email or the password is wrong.', 401);
    const exp = Math.floor(Date.now() / 1000) + WEEK_SECONDS;
    return c.json({ userId: user.id, token: await sign({ sub: user.id, exp }, secret) });
  });
}
