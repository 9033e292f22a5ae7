import { model, t } from 'stagekit';

export class Person extends model('Person', { name: t.string(), hue: t.int() }) {}

export class Item extends model('Item', {
  name: t
    .string({ maxLength: 60 })
    .check((name) => name.trim() !== '', 'is required')
    .unique(),
  quantity: t.int({ min: 1, max: 99 }).default(1),
  packed: t.boolean().default(false),
  carrier: t.ref(() => Person).optional(),
}) {
  toggle(): void {
    this.packed = !this.packed;
  }
}
