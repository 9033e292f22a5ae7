import { conformanceSuite } from '@stagekit/core/testing';
import { expect, test } from 'vitest';
import { scratchPostgres } from '../../../test/support/scratch-postgres.js';

// Each of these would change a value, or break a commit, if the back repo relied on the default.
const place = scratchPostgres([
  'extra_float_digits=-5',
  'DateStyle=SQL,DMY',
  'TimeZone=Asia/Kathmandu',
  'bytea_output=escape',
  'array_nulls=off',
  'standard_conforming_strings=off',
  'default_transaction_isolation=serializable',
]);

const suite = conformanceSuite(() => {
  const { connect } = place(`A "tenant's" $$ \\ é`);
  return { connect: () => connect() };
});

for (const { name, run } of suite) test(name, () => run(expect.unreachable));
