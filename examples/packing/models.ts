import { model, t } from 'stagekit';

export class Person extends model('Person', { name: t.string(), hue: t.int() }) {}

/** Where two people change one field, the later to arrive wins. */
export class Item extends model('Item', {
  name: t
    .string({ maxLength: 60 })
    .check((name) => name.trim() !== '', 'is required')
    .unique()
    .merge('last'),
  quantity: t.int({ min: 1, max: 99 }).default(1).merge('last'),
  packed: t.boolean().default(false),
  carrier: t
    .ref(() => Person)
    .optional()
    .merge('last'),
}) {
  toggle(): void {
    this.packed = !this.packed;
  }
}
