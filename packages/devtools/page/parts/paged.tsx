import { type ReactElement, useState } from 'react';
import { Button } from './button.js';
import { amount } from './wording.js';

/** The start of a list that may be long, and the button that shows more of it. */
export function usePaged<T>(
  items: readonly T[],
  size: number,
): [shown: readonly T[], more: ReactElement | null] {
  const [limit, setLimit] = useState(size);
  const rest = items.length - limit;
  const more = (
    <Button tone="quiet" onClick={() => setLimit(limit * 3)}>
      Show more ({amount(rest)} left)
    </Button>
  );
  return [items.slice(0, limit), rest > 0 ? more : null];
}
