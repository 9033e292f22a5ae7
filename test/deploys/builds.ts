import { model, t } from '@stagekit/core';

const Counter = model('Counter', { value: t.int().default(0) });
const shared = { edits: t.int().default(0) };

const Ticket = model('Ticket', {
  ...shared,
  code: t.string(),
  state: t.enum(['open']),
  place: t.object({ row: t.int() }),
});

const LaterTicket = model('Ticket', {
  ...shared,
  code: t.string().unique(),
  state: t.enum(['open', 'held']),
  place: t.object({ row: t.int(), seat: t.string().optional() }),
  note: t.string().default('none'),
});

const Receipt = model('Receipt', { ticket: t.ref(() => LaterTicket) });

/** The models before and after a deploy that adds a field, a model, an enum value and a unique rule. */
export const builds = { old: { Counter, Ticket }, new: { Counter, Ticket: LaterTicket, Receipt } };
