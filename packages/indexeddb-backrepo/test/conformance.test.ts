import { afterAll, test } from 'vitest';
import { profile } from './tabs.js';

const { tab, close } = await profile();
const page = await tab();
afterAll(close);

const names = await page.evaluate(() => app.suite.map(({ name }) => name));

for (const [at, name] of names.entries()) {
  test(name, async ({ skip }) => {
    const lack = await page.evaluate(async (at) => {
      let reason: string | undefined;
      await app.suite[at]?.run((given) => {
        reason = given;
      });
      return reason;
    }, at);
    if (lack) skip(lack);
  });
}
