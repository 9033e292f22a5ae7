/** Every value and ref of a stage, in order, in a form that two stages can be compared by. */
export function contentsOf(stage) {
  return stage.records().map(({ model, id, values }) => JSON.stringify([model, id, values]));
}
