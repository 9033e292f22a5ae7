import { type InstanceKey, backRepoKit as kit } from '@stagekit/core';
import { sql } from 'kysely';
import { type Catalog, FORMAT } from './catalog.js';
import type { SqlSession } from './driver.js';
import { PARAMETER, type Statements } from './statements.js';

// An erasure leaves a row for each instance in `_stagekit_removals`, marked `erased`, which pruning
// keeps. `_stagekit_meta` has the revision of the latest erasure, and of the latest that the files
// have been wiped after.
//
// The log is searched, and an instance's chain is not followed. A row that SQL or a migration deleted
// breaks the chain, and nothing shows afterwards that it did.

const PAGE = 200;
/** With more ids than this, reading every entry is cheaper than having the database look for each. */
const MOST_SOUGHT = 32;

/** Today's name for a model of the schema with this version, unless it has been dropped. */
export type Naming = (version: number, model: string) => string | undefined;

/** Takes instances out of the log, and keeps the record of that. */
export class Erasures {
  readonly #statements: Statements;
  readonly #catalog: Catalog;
  readonly #nameOf: Naming;

  constructor(statements: Statements, catalog: Catalog, nameOf: Naming) {
    this.#statements = statements;
    this.#catalog = catalog;
    this.#nameOf = nameOf;
  }

  /** Takes instances out of all that is kept of the past, in the transaction that stores their erasure. */
  async scrub(session: SqlSession, erased: kit.IdsByModel, revision: number): Promise<void> {
    await this.#scrubLog(session, erased);
    const marks: unknown[][] = [];
    for (const [model, ids] of erased) {
      const all = [...ids];
      for (let at = 0; at < all.length; at += PAGE) {
        const some = all.slice(at, at + PAGE);
        const forget = sql`delete from _stagekit_removals where erased is null
          and model = ${PARAMETER} and id in (${sql.join(some.map(() => PARAMETER))})`;
        await session.run(this.#statements.compile(forget), [model, ...some]);
      }
      for (const id of ids) marks.push([model, id, revision, 1]);
    }
    await this.#catalog.insert(session, 'removals', marks);
    await this.#catalog.set(session, 'erased_at', revision);
  }

  /** The stored deltas of an entry, which has this schema version, without some instances. */
  scrubbed(text: string, version: number, erased: kit.IdsByModel): string {
    const deltas: kit.ReverseDelta[] = JSON.parse(text);
    const rest = kit.withoutErased(deltas, erased, (model) => this.#nameOf(version, model));
    return rest === deltas ? text : JSON.stringify(rest);
  }

  /** As `History.erased`. Call `head` first. */
  async between(session: SqlSession, from: number, to: number): Promise<InstanceKey[]> {
    if ((await this.#progress(session)).erasedAt <= from) return [];
    const query = sql`select model, id from _stagekit_removals
      where erased is not null and revision > ${PARAMETER} and revision <= ${PARAMETER}`;
    const rows = await session.rows(this.#statements.compile(query), [from, to]);
    return rows.map(([model, id]) => ({ model, id }) as InstanceKey);
  }

  /** The revision of the latest erasure, if the files have not been wiped since. */
  async unwiped(session: SqlSession): Promise<number | undefined> {
    const { erasedAt, wipedAt } = await this.#progress(session);
    return erasedAt > wipedAt ? erasedAt : undefined;
  }

  noteWiped(session: SqlSession, revision: number): Promise<void> {
    return this.#catalog.set(session, 'wiped_at', revision);
  }

  async #progress(session: SqlSession): Promise<{ erasedAt: number; wipedAt: number }> {
    if (this.#catalog.format < FORMAT) return { erasedAt: 0, wipedAt: 0 };
    const [row = []] = await session.rows('select erased_at, wiped_at from _stagekit_meta');
    return { erasedAt: Number(row[0] ?? 0), wipedAt: Number(row[1] ?? 0) };
  }

  async #scrubLog(session: SqlSession, erased: kit.IdsByModel): Promise<void> {
    const ids = [...erased.values()].flatMap((own) => [...own]);
    const patterns = ids.length > MOST_SOUGHT ? ['%'] : ids.map(patternFor);
    const tests = patterns.map(() => sql`deltas like ${PARAMETER} escape '!'`);
    const read = this.#statements.compile(
      sql`select revision, schema_version, deltas from _stagekit_commits
        where revision > ${PARAMETER} and (${sql.join(tests, sql` or `)})
        order by revision limit ${sql.lit(PAGE)}`,
    );
    const write = this.#statements.compile(
      sql`update _stagekit_commits set deltas = ${PARAMETER} where revision = ${PARAMETER}`,
    );
    const advance = kit.meter('commits searched');
    for (let after = 0, isFull = true; isFull; ) {
      const page = (await session.rows(read, [after, ...patterns])) as [number, number, string][];
      for (const [revision, version, text] of page) {
        const rest = this.scrubbed(text, version, erased);
        if (rest !== text) await session.run(write, [rest, revision]);
        advance(revision - after);
        after = revision;
      }
      isFull = page.length === PAGE;
    }
  }
}

/** Matches the text of every entry that has this id, and perhaps of others. */
function patternFor(id: string): string {
  return `%${JSON.stringify(id).replace(/[!%_]/g, '!$&')}%`;
}
