import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as models from './models.js';

const data = process.env.STAGEKIT_DATA;

/** Whether the data is at hand. Tests that need it are skipped otherwise. */
export const hasChinook = Boolean(data);

/** The rows of each table, as ChinookData.json has them. */
export function chinookTables() {
  const text = readFileSync(join(data, 'chinook/ChinookData.json'), 'utf8');
  return JSON.parse(text.replace(/^\ufeff/, ''));
}

/** The field that holds a column: `ArtistId` is `artist`, and the table's own key is `id`. */
export function fieldOf(table, column) {
  if (column === `${table}Id`) return 'id';
  return column[0].toLowerCase() + column.slice(1).replace(/Id$/, '');
}

/** Stages all of Chinook, a table at a time. */
export function loadChinook(stage) {
  const { PlaylistTrack, ...tables } = chinookTables();
  const instances = Object.entries(tables).flatMap(([table, rows]) =>
    rows.map((row) => {
      const entries = Object.entries(row).map(([column, value]) => [fieldOf(table, column), value]);
      if (table === 'Playlist') {
        const links = PlaylistTrack.filter((link) => link.PlaylistId === row.PlaylistId);
        entries.push(['tracks', links.map((link) => link.TrackId)]);
      }
      return stage.models[table].from(Object.fromEntries(entries));
    }),
  );
  stage.replace(instances);
}

export { models };
