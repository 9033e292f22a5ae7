import { type RefObject, useEffect } from 'react';
import { usePlace } from '../session/place.js';

let hasStarted = false;

/** Gives the view the focus when what had it went with the last view or branch. */
export function useFocusKeeper(view: RefObject<HTMLElement | null>): void {
  const path = usePlace().segments.join('/');
  useEffect(() => {
    if (hasStarted && document.activeElement === document.body) view.current?.focus();
    // A page that has just loaded leaves the first Tab to the skip link.
    hasStarted ||= path !== '';
  }, [view, path]);
}
