import { createHash } from 'node:crypto';
import type { TransactionMode } from '@stagekit/sql-backrepo';
import pg from 'pg';
import type { Settings } from './settings.js';

/** Every write is announced on this channel, with its schema as the payload. */
export const CHANNEL = '_stagekit';

/** A writer that has gone silent, with its machine perhaps, holds up the others only this long. */
const LONGEST_SILENCE_MS = 20_000;

/** The statements that open and close one kind of transaction. */
export interface Boundaries {
  readonly opening: string;
  readonly closing: string | undefined;
}

/** The kinds of transaction. `inspect` is a `read` of a schema that may have no tables yet. */
export type Kind = TransactionMode | 'inspect';

/** The boundaries of each kind, and the closing of any transaction that has written something. */
export type Protocol = Record<Kind, Boundaries> & { readonly notifyingCommit: string };

/**
 * How stages keep out of each other's way. Every setting is local to its transaction, so nothing
 * stays behind on a connection, and a pooler may give each transaction another one.
 */
export function protocolFor({ schema, timeout, readOnly }: Settings): Protocol {
  const name = pg.escapeIdentifier(schema);
  const local = `set local search_path = ${name}; set local lock_timeout = ${timeout}`;
  const exact = `${local}; set local extra_float_digits = 3`;
  const snapshot = `begin isolation level repeatable read read only; ${exact}`;

  // A writer holds this lock until its commit is visible, so revisions appear in order. Its later
  // statements must see the commit that it waited for, which they would not in a snapshot.
  const key = createHash('sha256').update(`stagekit:${schema}`).digest().readBigInt64BE();
  const write = [
    `begin isolation level read committed${readOnly ? ' read only' : ''}`,
    exact,
    'set local array_nulls = on',
    `select pg_advisory_xact_lock(${key}), case current_setting('synchronous_commit') ` +
      "when 'off' then set_config('synchronous_commit', 'on', true) end",
  ].join('; ');

  const prepare = `begin
    if to_regnamespace(${pg.escapeLiteral(name)}) is null then create schema ${name}; end if;
    if to_regclass('_stagekit_meta') is not null then lock table _stagekit_meta; end if;
  end`;
  const silence = (ms: number): string => `set local idle_in_transaction_session_timeout = ${ms}`;

  return {
    notifyingCommit: `notify ${CHANNEL}, ${pg.escapeLiteral(schema)}; commit`,
    // Statements that are sent together are a transaction already.
    peek: { opening: local, closing: undefined },
    inspect: { opening: snapshot, closing: 'commit' },
    // A table that is made again looks empty from an older snapshot. This lock, which comes before
    // the snapshot is taken, keeps reads and migrations apart.
    read: {
      opening: `${snapshot}; ${silence(0)}; lock table _stagekit_meta in access share mode`,
      closing: 'commit',
    },
    write: { opening: `${write}; ${silence(LONGEST_SILENCE_MS)}`, closing: 'commit' },
    // Rows that a policy hid would be lost with their table, so reading past one is made an error.
    migrate: {
      opening: `${write}; ${silence(0)}; set local row_security = off; do ${pg.escapeLiteral(prepare)}`,
      closing: 'commit',
    },
  };
}
