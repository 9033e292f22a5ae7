import { expect, test } from 'vitest';
import { measurePage, PAGE_CEILING } from '../scripts/lib/page-size.js';

test('a synced React page does not grow, and leaves rare calls for later', async () => {
  const { first, lazy } = await measurePage();
  expect(first).toBeLessThanOrEqual(PAGE_CEILING);
  expect(lazy).toBeGreaterThan(0);
});
