import { Fragment, type ReactElement } from 'react';
import { SWITCHER } from '../branches/switcher.js';
import { Dialog } from '../parts/dialog.js';
import { attempt } from '../parts/toasts.js';
import { adjust, navigate } from '../session/place.js';
import { type Session, useSession } from '../session/session.js';
import { Store, useStore } from '../session/store.js';
import { focusModels } from './menu.js';
import { focusView, viewsOf } from './views.js';

/** Keys that are held together are joined by `+`, those that follow each other by a space, and alternatives by `, `. */
type Shortcut = readonly [keys: string, action: string];

const MOD = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
const JOINS: Readonly<Record<string, string>> = { ' ': 'then', ', ': 'or' };
const TYPING = 'textarea, select, input:not([type=checkbox], [type=radio])';

/** Whether the list of shortcuts is open. */
export const isListOpen = new Store(false);

/** The key before this one was a `g`. */
let isGoing = false;

function go(key: string, session: Session): boolean {
  const view = viewsOf(session).find((each) => each.key === key);
  if (view) {
    navigate(`/${view.path}`);
    focusView();
  } else if (key === 'm') focusModels();
  return view !== undefined || key === 'm';
}

/** Acts on a key that no control has taken. */
export function onKey(event: KeyboardEvent, session: Session): void {
  const wasGoing = isGoing;
  isGoing = false;
  if (event.defaultPrevented || document.querySelector('dialog[open], :popover-open')) return;
  const { key } = event;
  const target = event.target as HTMLElement;
  if (key === 'Escape' && !target.matches('[type=search]')) {
    // The same key press must not also dismiss the question that closing may raise.
    event.preventDefault();
    adjust({ open: undefined });
  }
  if (target.matches(TYPING)) return;
  // AltGr, which some keyboards need for `/` and `?`, comes as Ctrl with Alt.
  if ((event.ctrlKey && !event.altKey) || event.metaKey) {
    if (key.toLowerCase() !== 'z') return;
    void attempt(() => (event.shiftKey ? session.undo.redo() : session.undo.undo()));
  } else if (key === '/') document.querySelector<HTMLElement>('[type=search]')?.focus();
  else if (key === '?') isListOpen.set(true);
  else if (event.altKey) return;
  else if (wasGoing) {
    if (!go(key, session)) return;
  } else if (key === 'g') isGoing = true;
  else if (key === 'b') document.getElementById(SWITCHER)?.showPopover();
  else return;
  event.preventDefault();
}

function groupsOf(session: Session): Record<string, readonly Shortcut[]> {
  const { readOnly, hasBranches } = session;
  const when = (holds: boolean, ...shortcuts: Shortcut[]): Shortcut[] => (holds ? shortcuts : []);
  return {
    Anywhere: [
      ['?', 'This list'],
      ['/', 'Search'],
      ...when(hasBranches, ['b', 'Switch branch']),
      ...when(
        !readOnly,
        [`${MOD}+S, ${MOD}+Enter`, 'Commit'],
        [`${MOD}+Z`, 'Undo'],
        [`${MOD}+Shift+Z`, 'Redo'],
      ),
      ['Esc', 'Close the instance or the dialog'],
    ],
    'Go to': [
      ['g m', 'The models'],
      ...viewsOf(session).map(({ key, name }): Shortcut => [`g ${key}`, name]),
    ],
    'In a table': [
      ['Arrows', 'Move'],
      ['PgUp, PgDn', 'Move by a page'],
      ['Home, End', 'Move to either end'],
      ['Shift+Arrows', 'Select cells'],
      [`${MOD}+A`, 'Select all cells'],
      [`${MOD}+C`, 'Copy'],
      ...when(
        !readOnly,
        [`${MOD}+V`, 'Paste'],
        ['Enter, F2', 'Edit the cell'],
        ['Delete', 'Clear the cells'],
        ['Space', 'Select the rows'],
      ),
      ['Shift+Enter', 'Open the row'],
      ['Alt+Enter', 'Follow the cell’s link'],
    ],
    'In the diagram': [
      ['Arrows', 'Move the box, or the view'],
      ['Shift+Arrows', 'Move the box further'],
      ['Enter', 'Open the model'],
    ],
  };
}

function Keys({ keys }: { readonly keys: string }): ReactElement[] {
  return keys.split(/(, | |\+)/).map((part, at) => (
    // The parts never change.
    <Fragment key={at}>{at % 2 === 0 ? <kbd>{part}</kbd> : JOINS[part]}</Fragment>
  ));
}

export function ShortcutList(): ReactElement | null {
  const session = useSession();
  if (!useStore(isListOpen)) return null;
  return (
    <Dialog title="Keyboard shortcuts" onClose={() => isListOpen.set(false)}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div className="shortcuts" tabIndex={0}>
        {Object.entries(groupsOf(session)).map(([title, shortcuts]) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {shortcuts.map(([keys, action]) => (
                <div key={keys}>
                  <dt>{action}</dt>
                  <dd>
                    <Keys keys={keys} />
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
