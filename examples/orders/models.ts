import { model, t } from 'stagekit';

export class Product extends model(
  'Product',
  {
    name: t.string({ minLength: 1 }).unique(),
    priceInCents: t.int({ min: 0 }),
    stock: t.int({ min: 0 }),
  },
  { label: 'name' },
) {}

export class Order extends model(
  'Order',
  {
    email: t.string({ format: 'email' }).index(),
    status: t.enum(['placed', 'cancelled']).default('placed'),
    lines: t.inverse(() => OrderLine, 'order'),
  },
  { timestamps: true },
) {
  get totalInCents(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity * line.priceInCents, 0);
  }
}

export class OrderLine extends model('OrderLine', {
  order: t.ref(() => Order, { onDelete: 'cascade' }),
  product: t.ref(() => Product),
  quantity: t.int({ min: 1 }),
  priceInCents: t.int({ min: 0 }),
}) {}
