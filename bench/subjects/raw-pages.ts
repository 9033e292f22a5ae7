import Database from 'better-sqlite3';
import pg from 'pg';
import { type Engine, PAGE, type PageReader, schemaIn } from '../lib/tracker.js';

type Found = Record<string, unknown>;
type Query = (name: string, text: string, value: string | string[]) => Promise<Found[]>;

const ISSUES = 'select id, title, status, rank, votes, team, assignee from "Issue"';

/** Hand-written SQL: a prepared statement for the page and one for each include, in one snapshot. */
export async function openPages(engine: Engine, place: string): Promise<PageReader> {
  return engine === 'sqlite' ? onSqlite(place) : onPostgres(place);
}

async function read(query: Query, page: string, isAmong: string, team: string): Promise<string[]> {
  const issues = await query('page', page, team);
  const [teams, users] = await Promise.all(
    Object.entries({ Team: 'team', User: 'assignee' }).map(async ([table, column]) => {
      const ids = [...new Set(issues.map((issue) => issue[column] as string))];
      const rows = await query(table, `select id, name from "${table}" where id ${isAmong}`, ids);
      return new Map(rows.map((row) => [row.id, row]));
    }),
  );
  return issues
    .map((issue) => ({ ...issue, team: teams?.get(issue.team), user: users?.get(issue.assignee) }))
    .map(({ user }) => user?.name as string);
}

function onSqlite(file: string): PageReader {
  const db = new Database(file);
  const prepared: Record<string, Database.Statement> = {};
  const query: Query = async (name, text, value) => {
    prepared[name] ??= db.prepare(text);
    return prepared[name].all(Array.isArray(value) ? JSON.stringify(value) : value) as Found[];
  };
  const page = `${ISSUES} where team = ? and status <> 'done' order by rank limit ${PAGE}`;
  return {
    async page(team) {
      db.exec('begin');
      const names = await read(query, page, 'in (select value from json_each(?))', team);
      db.exec('commit');
      return names;
    },
    close: async () => void db.close(),
  };
}

async function onPostgres(url: string): Promise<PageReader> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(`set search_path = ${schemaIn(url)}`);
  let last: Promise<unknown> = Promise.resolve();
  const query: Query = async (name, text, value) => {
    const result = last.then(() => client.query({ name, text, values: [value] }));
    last = result;
    return (await result).rows;
  };
  const page = `${ISSUES} where team collate "C" = $1 and status <> 'done'
    order by rank nulls first limit ${PAGE}`;
  return {
    async page(team) {
      await client.query('begin isolation level repeatable read read only');
      const names = await read(query, page, '= any($1)', team);
      await client.query('commit');
      return names;
    },
    close: () => client.end(),
  };
}
