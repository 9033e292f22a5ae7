import { model, t } from '@stagekit/core';
import { SqlBackRepo } from '@stagekit/sql-backrepo';
import { expect, test } from 'vitest';
import { sqliteDialect } from '../src/dialect.js';
import { SqliteDriver } from '../src/driver.js';
import { open, scratchFile, withSql } from './scratch.js';

test("the SQL layer keeps within a dialect's limits on names and parameters", async () => {
  const path = scratchFile();
  const statements = [];
  const dialect = { ...sqliteDialect, maxNameBytes: 30, maxParameters: 25, castsValues: true };
  const connect = () => {
    const onStatement = (text) => statements.push(text);
    const settings = { path, timeout: 1000, pollInterval: 50, readOnly: false, onStatement };
    return new SqlBackRepo(new SqliteDriver(settings), dialect);
  };
  const long = 'é'.repeat(40);
  const Long = model(long, {
    [`${long}1`]: t.int().unique(),
    [`${long}2`]: t.ref(() => Long).optional(),
    [`${long}3`]: t.refs(() => Long),
  });
  const stage = await open({ Long }, connect());
  const all = Array.from({ length: 37 }, (_, n) => stage.add(new Long({ [`${long}1`]: n })));
  await stage.commit();
  for (const [n, one] of all.entries()) {
    Object.assign(one, { [`${long}1`]: 36 - n, [`${long}2`]: all[0], [`${long}3`]: all });
  }
  await stage.commit();

  expect((await open({ Long }, connect())).records()).toEqual(stage.records());
  expect(statements.filter((text) => text.split('?').length - 1 > 25)).toEqual([]);
  const query = "select name from sqlite_schema where name not like 'sqlite%'";
  const names = withSql(path, (db) => db.prepare(query).pluck().all());
  expect(names.filter((name) => Buffer.byteLength(name) > 30)).toEqual([]);
});
