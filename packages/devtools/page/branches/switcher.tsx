import { CheckIcon, GitBranchIcon, PlusIcon, TriangleDownIcon } from '@primer/octicons-react';
import { type ReactElement, useRef, useState } from 'react';
import { Link } from 'wouter';
import { arrowFocus } from '../parts/arrow-focus.js';
import { amount } from '../parts/wording.js';
import { switchUrl } from '../session/place.js';
import { useSession } from '../session/session.js';
import { editedBranches, uncommittedOn } from '../session/sessions.js';
import { useBranches } from './list.js';
import { NewBranch } from './new-branch.js';

/** The id of the menu, which a shortcut opens too. */
export const SWITCHER = 'switcher';

const focus = (item: HTMLElement | null): void => item?.focus();

function Lines({ onChoose }: { onChoose(): void }): ReactElement[] {
  const { branch } = useSession();
  const listed = useBranches().value?.branches.map(({ name }) => name);
  // A branch that has gone is listed for as long as the page holds edits to it.
  const names = new Set([undefined, ...(listed ?? []), ...editedBranches(), branch]);
  return [...names].map((name) => {
    const edits = uncommittedOn(name);
    const isCurrent = name === branch;
    return (
      <Link
        key={name ?? ''}
        ref={isCurrent ? focus : undefined}
        href={switchUrl(name)}
        aria-current={isCurrent}
        onClick={onChoose}
      >
        {isCurrent ? <CheckIcon size={14} /> : <GitBranchIcon size={14} />}
        <span className="name">{name ?? 'Main line'}</span>
        {name !== undefined && listed?.includes(name) === false && (
          <span className="count">gone</span>
        )}
        {edits > 0 && <span className="count">{amount(edits)} uncommitted</span>}
      </Link>
    );
  });
}

/** Says which branch the page is on, and switches to another in the same view. */
export function Switcher(): ReactElement {
  const { branch, readOnly } = useSession();
  const menu = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [isCreating, setCreating] = useState(false);
  const close = (): void => menu.current?.hidePopover();
  const name = branch ?? 'Main line';
  return (
    <div className={`switcher ${branch === undefined ? '' : 'on-branch'}`}>
      <button
        type="button"
        className="button"
        popoverTarget={SWITCHER}
        aria-label={`${name}: switch branch`}
        title={name}
      >
        <GitBranchIcon size={14} />
        <span className="name">{name}</span>
        <TriangleDownIcon size={14} />
      </button>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys move among its own links */}
      <div
        ref={menu}
        id={SWITCHER}
        className="nav-list"
        popover="auto"
        onKeyDown={arrowFocus}
        onToggle={({ newState }) => setOpen(newState === 'open')}
      >
        {isOpen && <Lines onChoose={close} />}
        {!readOnly && (
          <button
            type="button"
            onClick={() => {
              close();
              setCreating(true);
            }}
          >
            <PlusIcon size={14} /> New branch…
          </button>
        )}
      </div>
      {isCreating && <NewBranch onClose={() => setCreating(false)} />}
    </div>
  );
}
