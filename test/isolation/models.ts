import { model, t } from '@stagekit/core';

export class Counter extends model('Counter', {
  value: t.int().default(0),
  other: t.int().default(0),
  trail: t.array(t.string()).default([]),
}) {}

/** Its check spans two fields and an inverse, so edits that are valid apart can break it together. */
export class Room extends model(
  'Room',
  { fewest: t.int(), most: t.int(), guests: t.inverse(() => Guest, 'room') },
  { check: ({ fewest, most, guests }) => fewest <= most && guests.length <= most },
) {}

export class Guest extends model(
  'Guest',
  { room: t.ref(() => Room, { onDelete: 'cascade' }) },
  { check: ({ room }) => room.guests.length <= room.most },
) {}

/** It has no check, so only its ref and its unique value tie it to other instances. */
export class Badge extends model('Badge', {
  code: t.string().unique(),
  room: t.ref(() => Room).optional(),
}) {}

export const models = { Counter, Room, Guest, Badge };

/** How many ids or codes there are to choose from. So few make writers meet. */
export const POOL = { counters: 12, rooms: 5, badges: 10, codes: 14 };

/** A code that a database's trigger refuses. */
export const BANNED = 'banned';

/** Makes revision 1. */
export async function seed(stage) {
  for (let n = 0; n < POOL.counters; n++) stage.add(new Counter({ id: `c${n}` }));
  for (let n = 0; n < POOL.rooms; n++) stage.add(new Room({ id: `r${n}`, fewest: 1, most: 2 }));
  await stage.commit();
}
