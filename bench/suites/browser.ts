import { measurePage, PAGE_BUDGET, SYNCED_PAGE } from '../../scripts/lib/page-size.js';
import type { Row } from '../lib/row.js';

function bundleRow(name: string, page: string, contents: string): Row {
  return {
    name,
    title: `What ${page} first loads, minified and gzipped`,
    unit: 'bytes',
    floor: ['budget', async () => PAGE_BUDGET],
    async stagekit() {
      const { first, lazy } = await measurePage(contents);
      return { figure: first, beside: { 'bytes more on demand': lazy } };
    },
  };
}

const EVERYTHING = ['stagekit', 'stagekit/http', 'stagekit/react']
  .map((entry) => `export * from '${entry}';`)
  .join('\n');

/** What a browser pays, with code splitting on. */
export const rows: Row[] = [
  { ...bundleRow('bundle-app', 'a synced React page', SYNCED_PAGE), target: 1 },
  bundleRow('bundle-all', 'a page with every export of core, http and react', EVERYTHING),
];
