import type { KeyboardEvent } from 'react';

const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1 };

/** Has the up and down arrows move the focus among the links and buttons of a list. */
export function arrowFocus(event: KeyboardEvent<HTMLElement>): void {
  const by = STEPS[event.key];
  if (!by || event.defaultPrevented) return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('a, button')];
  items.at((items.indexOf(event.target as HTMLElement) + by) % items.length)?.focus();
}
