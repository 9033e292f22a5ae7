import { type InstanceRecord, backRepoKit as kit } from '@stagekit/core';
import type { Catalog } from '../catalog.js';
import type { CommitLog } from '../commit-log.js';
import type { SqlSession } from '../driver.js';
import type { ModelTables } from '../model-tables.js';

/** The main line as branches read it, within one transaction. */
export function mainLine(
  session: SqlSession,
  catalog: Catalog,
  log: CommitLog,
  tables: ModelTables,
): kit.MainLine {
  return {
    head: () => catalog.head(session),
    markAt: (revision) => catalog.markAt(session, revision),
    async deltasAfter(revision) {
      const entries = await log.entries(session, revision, Number.MAX_SAFE_INTEGER);
      return entries.filter((one) => one.revision > revision).map((one) => log.deltasOf(one));
    },
    async records(keys) {
      const records: InstanceRecord[] = [];
      for (const [name, ids] of kit.idsByModel(keys)) {
        const { model, reader } = tables.of(name);
        for (const row of await reader.rows(session, [...ids]))
          records.push(kit.recordOfRow(model, row));
      }
      return records;
    },
    async referrers(name, field, ids) {
      const { model, reader } = tables.of(name);
      const rows = await reader.rows(session, await reader.holders(session, field, ids));
      return rows.map((row) => kit.recordOfRow(model, row));
    },
    async areAsAt(keys, revision) {
      for (const [name, ids] of kit.idsByModel(keys)) {
        const last = await tables.of(name).reader.revisions(session, [...ids]);
        if ([...ids].some((id) => (last.get(id) ?? Infinity) > revision)) return false;
      }
      return true;
    },
  };
}
