// What a server or a back repo needs in order to run queries that it is sent.

import { Plan } from '../objects/query/plan.js';
import { Query } from '../objects/query/query.js';
import type { Instance } from '../schema/model-types.js';
import type { Selection } from '../schema/queries/selection.js';
import { Stage } from './stage.js';

export { updateBetween } from '../records/change-set.js';
export {
  compareSortRows,
  type Follow,
  idsAlong,
  matcher,
  sortRow,
  valuesAlong,
} from '../records/evaluating.js';
export { type Ask, type Inquiry, inquiryOf, whereAlong } from '../records/selecting/ask.js';
export { following, indexFor, keysFor } from '../records/selecting/following.js';
export { type Gathered, gather } from '../records/selecting/gather.js';
export { inquiriesOf, modelsByName } from '../records/selecting/inquiring.js';
export { checkIntegrity, checkUniques, IN_ANY_CASE } from '../records/selecting/integrity.js';
export { firstOf, type Picker, type Picking, pickingOf } from '../records/selecting/picking.js';
export { MOST_REWOUND, Rewinding } from '../records/selecting/rewinding.js';
export { type RowDifference, suspectsOf, whereReaching } from '../records/selecting/suspects.js';
export { equalJson } from '../schema/json.js';
export { infoOf, type ModelInfo, onDeleteOf } from '../schema/model-info.js';
export {
  type Condition,
  conjunctsOf,
  type Test,
  testsOf,
  wantedValues,
} from '../schema/queries/condition.js';
export { operandType } from '../schema/queries/operands.js';
export { type Hop, Path } from '../schema/queries/path.js';
export { Selection } from '../schema/queries/selection.js';
export { RowView, removeTogether } from './row-view.js';

/** Runs a selection on a stage. Its paths treat an instance that `sees` refuses as absent. */
export function queryOf(
  stage: Stage,
  selection: Selection,
  sees?: (instance: Instance) => boolean,
): Query<Instance> {
  const table = Stage.storeOf(stage).tableFor(selection.model);
  return new Query(new Plan(table, selection, sees && ((cell) => sees(cell.instance))));
}
