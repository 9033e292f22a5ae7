import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apiReports, reportFolder } from '../scripts/lib/api-report.js';
import { filesUnder } from '../scripts/lib/workspace.js';
import { build } from './support/user-project.js';

const ADVICE = 'The public API has changed. If that is meant, run `npm run api` and commit api/';

test('the public API is as api/ reports it', () => {
  build();
  const reports = apiReports();
  expect(filesUnder(reportFolder), ADVICE).toEqual([...reports.keys()].sort());
  for (const [file, report] of reports) {
    expect.soft(report, ADVICE).toBe(readFileSync(file, 'utf8').replaceAll('\r\n', '\n'));
  }
});
