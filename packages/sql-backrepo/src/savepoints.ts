import { CompiledQuery, type DatabaseConnection, type Dialect } from 'kysely';

function command(verb: string): (connection: DatabaseConnection, name: string) => Promise<void> {
  return async (connection, name) => {
    await connection.executeQuery(CompiledQuery.raw(`${verb} "${name.replaceAll('"', '""')}"`));
  };
}

/** A driver's Kysely dialect with savepoints, which are the same in every database. */
export function withSavepoints(dialect: Dialect): Dialect {
  return {
    createAdapter: () => dialect.createAdapter(),
    createQueryCompiler: () => dialect.createQueryCompiler(),
    createIntrospector: (db) => dialect.createIntrospector(db),
    createDriver() {
      const driver = dialect.createDriver();
      driver.savepoint ??= command('savepoint');
      driver.rollbackToSavepoint ??= command('rollback to savepoint');
      driver.releaseSavepoint ??= command('release savepoint');
      return driver;
    },
  };
}
