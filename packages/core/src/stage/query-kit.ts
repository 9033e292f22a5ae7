// What a server or a back repo needs in order to run queries that it is sent.

import { Plan } from '../objects/query/plan.js';
import { Query } from '../objects/query/query.js';
import type { Instance } from '../schema/model-types.js';
import type { Selection } from '../schema/queries/selection.js';
import { Stage } from './stage.js';

export { infoOf } from '../schema/model-info.js';
export { type Hop, Path } from '../schema/queries/path.js';
export { Selection } from '../schema/queries/selection.js';

/** Runs a selection on a stage. Its paths treat an instance that `sees` refuses as absent. */
export function select(
  stage: Stage,
  selection: Selection,
  sees?: (instance: Instance) => boolean,
): Query<Instance> {
  const table = Stage.storeOf(stage).tableFor(selection.model);
  return new Query(new Plan(table, selection, sees && ((cell) => sees(cell.instance))));
}
