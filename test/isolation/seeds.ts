const FIRST = Number(process.env.STAGEKIT_SEED ?? 1);

/** One history is checked for each. A seed fixes the work and the faults, but not the timing. */
export const SEEDS = Array.from(
  { length: Number(process.env.STAGEKIT_HISTORIES ?? 1) },
  (_, n) => FIRST + n,
);
