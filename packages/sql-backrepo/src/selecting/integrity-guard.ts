import {
  type ChangeSet,
  type CommitRequest,
  type backRepoKit as kit,
  queryKit,
} from '@stagekit/core';
import type { QueryDialect } from '../dialect.js';
import type { SqlSession } from '../driver.js';
import type { RowSource } from './row-source.js';

type Models = ReadonlyMap<string, queryKit.ModelInfo>;
type Rule = queryKit.ModelInfo['uniques'][number];

/**
 * Holds the commits of a partial stage to all the rows. The tables' own constraints do most of that at
 * no cost. What is left are unique values with several spellings, and saying what a constraint refused.
 */
export class IntegrityGuard {
  readonly #models: Models;
  readonly #source: RowSource;
  readonly #projection: kit.Projection | undefined;
  /** By model, the unique rules that an index cannot keep. */
  readonly #unkept = new Map<string, Rule[]>();

  constructor(
    models: Models,
    source: RowSource,
    projection: kit.Projection | undefined,
    { hasDecimals }: QueryDialect,
  ) {
    this.#models = models;
    this.#source = source;
    this.#projection = projection;
    const hasSpellings = ({ type }: Rule['fields'][number]): boolean =>
      type.codec.canonical !== undefined && !(hasDecimals && type.describe().kind === 'decimal');
    for (const { name, uniques } of models.values()) {
      const rules = uniques.filter(({ fields }) => fields.some(hasSpellings));
      if (rules.length > 0) this.#unkept.set(name, rules);
    }
  }

  /** Refuses what the tables would let through, of commits that are about to be written together. */
  async check(session: SqlSession, commits: readonly kit.Admitted[]): Promise<void> {
    if (this.#unkept.size === 0) return;
    const sets = commits.map(({ request }) => request.changes);
    const together: ChangeSet = {
      added: sets.flatMap(({ added }) => added),
      updated: sets.flatMap(({ updated }) => updated),
      removed: sets.flatMap(({ removed }) => removed),
    };
    const changes = this.#projection?.changesDown(together) ?? together;
    const rulesOf = ({ name }: queryKit.ModelInfo): Rule[] => this.#unkept.get(name) ?? [];
    await this.#source.run(session, queryKit.checkUniques(this.#models, changes, rulesOf));
  }

  /** Throws an error that names what is wrong with a commit, if it finds anything. */
  diagnose(session: SqlSession, { changes }: CommitRequest): Promise<void> {
    return this.#source.run(session, queryKit.checkIntegrity(this.#models, changes));
  }
}
