import { type CSSProperties, memo, type ReactNode, useState } from 'react';
import { useInstance, useQuery, useStage } from 'stagekit/react';
import { Item } from '../models.js';
import { ItemForm } from './item-form.js';

export function PackingList(): ReactNode {
  const items = useQuery(Item);
  return (
    <>
      <Progress total={items.length} />
      <section>
        <ItemForm />
        <ul>
          {items.map((item) => (
            <Row key={item.id} item={item} />
          ))}
        </ul>
      </section>
      <footer>Open this page in a second window, and watch each follow the other.</footer>
    </>
  );
}

function Progress({ total }: { total: number }): ReactNode {
  const packed = useQuery(Item, { where: { packed: true } }).length;
  return (
    <header>
      <h1>Packing list</h1>
      <p>{total === 0 ? 'Nothing to pack yet' : `${packed} of ${total} packed`}</p>
      <progress value={packed} max={total || 1} aria-label="Packed" />
    </header>
  );
}

const Row = memo(function Row(props: { item: Item }): ReactNode {
  const stage = useStage();
  const item = useInstance(props.item);
  const [editing, setEditing] = useState(false);
  if (editing) {
    return (
      <li className="editing">
        <ItemForm item={item} onClose={() => setEditing(false)} />
      </li>
    );
  }
  return (
    <li>
      <label>
        <input type="checkbox" checked={item.packed} onChange={() => item.toggle()} />
        <span>{item.name}</span>
        {item.quantity > 1 && <small>× {item.quantity}</small>}
      </label>
      {item.carrier && (
        <mark style={{ '--hue': item.carrier.hue } as CSSProperties}>{item.carrier.name}</mark>
      )}
      <button type="button" aria-label={`Edit ${item.name}`} onClick={() => setEditing(true)}>
        Edit
      </button>
      <button type="button" aria-label={`Remove ${item.name}`} onClick={() => stage.remove(item)}>
        Remove
      </button>
    </li>
  );
});
