import { model, t } from '@stagekit/core';

export class Counter extends model('Counter', {
  value: t.int().default(0),
  other: t.int().default(0),
  entries: t.refs(() => Entry),
}) {}

export class Entry extends model('Entry', {
  step: t.int(),
  padding: t.string(),
  counter: t.ref(() => Counter),
}) {}

export const ENTRIES_PER_STEP = 20;
export const STEPS_KEPT = 3;

/** The ids of counters that a writer works on side by side, so that its commits share writes. */
export const LANES = Array.from({ length: 8 }, (_, n) => `lane${n}`);

export class Ticket extends model(
  'Ticket',
  { team: t.string(), number: t.int(), code: t.string().optional().unique({ ignoreCase: true }) },
  { unique: [['team', 'number']] },
) {}

/** How many keys of each kind the claimants race for. */
export const ROUNDS = 15;
