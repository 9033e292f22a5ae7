// A state is a full copy of the data: the values of each instance by its id, which is never given to another.

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** A stage's data under the names of the first models, with the field that the second add. */
export function stateOf(stage) {
  const entries = stage.records().map(({ model, id, values: { cost, ...values } }) => {
    const product = { colour: 'grey', price: cost, ...values };
    const sorted = Object.entries(model === 'Shelf' ? values : product).sort();
    return [id, Object.fromEntries(sorted)];
  });
  return Object.fromEntries(entries);
}

/** The three-way merge of full copies. `side` takes each conflict. */
export function mergeStates(base, ours, theirs, side = 'ours') {
  const merged = {};
  const conflicts = [];
  for (const id of new Set([theirs, ours].flatMap(Object.keys))) {
    const [was, mine, other] = [base[id], ours[id], theirs[id]];
    if (same(was, mine)) merged[id] = other;
    else if (same(was, other)) merged[id] = mine;
    else if (!was || !mine || !other) {
      conflicts.push(`${id} `);
      merged[id] = side === 'ours' ? mine : other;
    } else {
      merged[id] = { ...other };
      for (const field of Object.keys(mine)) {
        const [a, b, c] = [was[field], mine[field], other[field]];
        if (a === b) continue;
        const agrees = b === c && typeof b !== 'number';
        if (field === 'stock') merged[id].stock = b + c - a;
        else if (a === c || agrees) merged[id][field] = b;
        else {
          conflicts.push(`${id} ${field}`);
          merged[id][field] = side === 'ours' ? b : c;
        }
      }
      // A rule joins nothing on an instance that fails its check, with our side of each conflict.
      const kept = (field) => (was[field] === mine[field] ? other : mine)[field];
      if (kept('low') > kept('high') && ![mine.stock, other.stock].includes(was.stock)) {
        conflicts.push(`${id} stock`);
        merged[id].stock = (side === 'ours' ? mine : other).stock;
      }
    }
    if (!merged[id]) delete merged[id];
  }
  const madeRefTo = (maker, remover) =>
    Object.entries(maker).some(
      ([id, { shelf }]) => shelf && shelf !== base[id]?.shelf && base[shelf] && !remover[shelf],
    );
  const products = Object.values(merged).filter((one) => 'stock' in one);
  return {
    merged,
    conflicts,
    /** Which side of such a conflict leads to what is the library's to say. */
    breaksRef:
      madeRefTo(ours, theirs) ||
      madeRefTo(theirs, ours) ||
      products.some(({ shelf }) => shelf && !merged[shelf]),
    repeatsName: new Set(products.map(({ name }) => name)).size < products.length,
    failsCheck: products.some(({ low, high }) => low > high),
  };
}
