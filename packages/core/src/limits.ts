/** Limits that hold for the whole process. Assign to one to change it. */
export const limits = {
  /** How deeply a JSON value, or a graph given to `from`, may nest. */
  depth: 200,
  /** How many times in a row listeners may answer an edit with another edit. */
  listenerRounds: 1000,
};
