import { model, t } from 'stagekit';

/** The shop's models. Version 2 adds a field, 3 renames one, and 4 renames a model. */
export function shop(version = 1) {
  const Shelf = model('Shelf', { name: t.string() });
  const price = version < 3 ? { price: t.int() } : { cost: t.int().renamedFrom('price') };
  const Product = model(
    version < 4 ? 'Product' : 'Item',
    {
      name: t.string().unique(),
      ...price,
      stock: t.int().default(0).merge('sum'),
      low: t.int().default(0),
      high: t.int().default(9),
      note: t.string().default(''),
      shelf: t.ref(() => Shelf).optional(),
      ...(version > 1 && { colour: t.string().default('grey') }),
    },
    {
      check: ({ low, high }) => low <= high || 'low is above high',
      ...(version > 3 && { renamedFrom: 'Product' }),
    },
  );
  return { Shelf, Product };
}
