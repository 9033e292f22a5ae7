import type { SqlSession } from '../driver.js';

/** How many cursors each session has declared, since several may be open at once. */
const declared = new WeakMap<SqlSession, number>();

/** The rows of a query, some at a time. The session may run other queries in between. */
export async function* batchesOf(
  session: SqlSession,
  text: string,
  parameters: readonly unknown[],
  size: number,
): AsyncGenerator<unknown[][]> {
  if (session.batches) return yield* session.batches(text, parameters, size);
  const count = declared.get(session) ?? 0;
  declared.set(session, count + 1);
  const name = `_stagekit_cursor_${count}`;
  await session.rows(`declare ${name} no scroll cursor for ${text}`, parameters);
  // The end of the transaction closes one that is left early.
  for (let isOpen = true; isOpen; ) {
    const rows = await session.rows(`fetch ${size} from ${name}`);
    isOpen = rows.length === size;
    if (!isOpen) await session.rows(`close ${name}`);
    if (rows.length > 0) yield rows;
  }
}
