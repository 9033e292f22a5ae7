import { model, t } from 'stagekit';

/** The workload's model. */
export class Item extends model('Item', {
  name: t.string(),
  email: t.string(),
  stock: t.int(),
  price: t.number(),
  active: t.boolean(),
}) {}
