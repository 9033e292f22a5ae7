import { Plan } from '../../objects/query/plan.js';
import { Query } from '../../objects/query/query.js';
import { knownOptions } from '../../schema/arguments.js';
import { misuse } from '../../schema/errors.js';
import { show } from '../../schema/fields/refusal.js';
import { isPlainObject } from '../../schema/json.js';
import type { Instance } from '../../schema/model-types.js';
import type { Table } from '../../state/table.js';
import { type GivenLoad, Load } from './load.js';
import { Loads } from './loads.js';

/** `stage.load`. A stage that has all its rows answers from memory, and refuses the same mistakes. */
export async function load(
  table: Table,
  args: readonly unknown[],
): Promise<Query<Instance> | Instance | undefined> {
  const { model, store } = table;
  const loads = store.extent instanceof Loads ? store.extent : undefined;
  const [first, second] = args;
  if (typeof first === 'string') {
    const { include } = knownOptions('load', (second ?? {}) as GivenLoad, ['include']);
    const one = Load.byIds(model, [first], include);
    return loads ? loads.instance(one, first) : table.get(first)?.instance;
  }
  // An id that turns out to be undefined must not load a whole table.
  if ((args.length > 0 && !isPlainObject(first)) || second !== undefined)
    throw misuse(`load() takes options, or an id and options, and not ${show(second ?? first)}.`);
  const some = Load.of(model, (first ?? {}) as GivenLoad);
  return loads ? loads.rows(some) : new Query(new Plan(table, some.selection));
}
