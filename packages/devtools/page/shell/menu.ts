import { flushSync } from 'react-dom';
import { Store } from '../session/store.js';

/** Whether the menu of views and models is unfolded. A wide screen always shows it. */
export const isMenuOpen = new Store(false);

/** Gives the focus to the model in view, or else to the first. */
export function focusModels(): void {
  const isFolded = document.querySelector('.models')?.checkVisibility() === false;
  if (isFolded) flushSync(() => isMenuOpen.set(true));
  const find = (selector: string): HTMLElement | null => document.querySelector(selector);
  (find('.models [aria-current=page]') ?? find('.models a'))?.focus();
}
