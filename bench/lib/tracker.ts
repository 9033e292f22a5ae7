import Database from 'better-sqlite3';
import pg from 'pg';
import { type BackRepo, model, Stage, t } from 'stagekit';
import { postgres } from 'stagekit/postgres';
import { sqlite } from 'stagekit/sqlite';
import { schemas } from './postgres.js';

export class Team extends model('Team', { name: t.string() }) {}

export class User extends model('User', { name: t.string() }) {}

export class Issue extends model(
  'Issue',
  {
    title: t.string(),
    status: t.enum(['open', 'doing', 'done']),
    rank: t.number(),
    votes: t.int(),
    team: t.ref(() => Team),
    assignee: t.ref(() => User),
  },
  { indexes: [['team', 'rank']] },
) {}

export const models = { Team, User, Issue };

export const TEAMS = 100;
const USERS = 997;

/** How many issues a page has. */
export const PAGE = 50;

export type Engine = 'sqlite' | 'postgres';

/** Reads a team's first open issues by rank, each with its team and assignee. */
export interface PageReader {
  /** Gives the name of each issue's assignee. */
  page(team: string): Promise<string[]>;
  close(): Promise<void>;
}

/** A back repo on a file or URL that `fillTracker` gave. */
export function connect(engine: Engine, place: string): BackRepo {
  if (engine === 'sqlite') return sqlite(place);
  return postgres(place, { schema: schemaIn(place) });
}

/** The schema that a URL names. */
export function schemaIn(url: string): string {
  return new URL(url).searchParams.get('schema') as string;
}

/** Makes a database of this many issues with plain SQL, and gives its file or URL. */
export async function fillTracker(engine: Engine, size: number): Promise<string> {
  const place = engine === 'sqlite' ? 'tracker.db' : await schemas.place('tracker');
  const stage = await Stage.open(models, { backRepo: connect(engine, place) });
  for (let at = 0; at < TEAMS; at++) stage.add(new Team({ id: `t${at}`, name: `Team ${at}` }));
  for (let at = 0; at < USERS; at++) stage.add(new User({ id: `u${at}`, name: `User ${at}` }));
  await stage.commit();
  await stage.close();

  const first = TEAMS + USERS + 1;
  const fill = `with recursive numbers (n) as (
      select cast(0 as bigint) union all select n + 1 from numbers where n + 1 < ${size})
    insert into "Issue" (id, title, status, rank, votes, team, assignee, _stagekit_order, _stagekit_revision)
    select 'i' || n, 'Issue ' || n, case n % 3 when 0 then 'open' when 1 then 'doing' else 'done' end,
      n * 7919 % 10000019, 0, 't' || (n % ${TEAMS}), 'u' || (n % ${USERS}), n + ${first}, 1 from numbers;
    update _stagekit_commits set last_order = ${size + first}`;
  if (engine === 'sqlite') {
    const db = new Database(place);
    db.exec(`pragma foreign_keys = off; pragma cache_size = -1000000; ${fill}`);
    db.close();
  } else await runIn(place, fill);
  // The first partial stage makes the paging indexes.
  await (await Stage.open(models, { backRepo: connect(engine, place), partial: true })).close();
  if (engine === 'postgres') await runIn(place, 'analyze "Issue", "Team", "User"');
  return place;
}

async function runIn(url: string, text: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`set search_path = ${schemaIn(url)}; ${text}`);
  await client.end();
}
