import { join } from 'node:path';
import { continents, countries, languages } from 'countries-list';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/workspace.js';
import { runProgram } from '../../test/support/user-project.js';

test('the tour takes every instance through SQLite and code, and can be run again', () => {
  const tour = () => runProgram(root, join(import.meta.dirname, 'tour.ts'));
  const total = [continents, countries, languages].flatMap(Object.keys).length;

  const output = tour();
  expect(output).toContain('Switzerland, capital.population: null -> 135000');
  expect(output).toContain('Switzerland now lists 4 languages');
  expect(output).toMatch(/Refused: .*currencies/);
  expect(output).toContain('Country CH, languages: ["de","fr","it"] -> ["de","fr","it","rm"]');
  expect(output).toContain('Revision 2: Update Switzerland');
  expect(output).toContain('Raeto Romance is spoken in Switzerland');
  expect(output).toContain(`${total} instances came back`);
  expect(output).toContain("Bern's population is still 135000");
  expect(tour()).toBe(output);
});
