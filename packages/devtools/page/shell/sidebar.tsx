import { MoonIcon, SunIcon, ThreeBarsIcon, XIcon } from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import type { KeyboardEvent, ReactElement } from 'react';
import { Link } from 'wouter';
import { Switcher } from '../branches/switcher.js';
import { arrowFocus } from '../parts/arrow-focus.js';
import { Button } from '../parts/button.js';
import { ModelMark } from '../parts/marks.js';
import { amount } from '../parts/wording.js';
import { useCounts } from '../session/counts.js';
import { useChanges } from '../session/derived.js';
import { dataUrl, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { isMenuOpen } from './menu.js';
import { theme, toggleTheme } from './theme.js';
import { focusView, viewsOf } from './views.js';

function onChoose(): void {
  isMenuOpen.set(false);
  focusView();
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.key !== 'Escape' || !isMenuOpen.value) return;
  if (document.querySelector('dialog[open], :popover-open')) return;
  event.preventDefault();
  isMenuOpen.set(false);
  event.currentTarget.querySelector<HTMLElement>('[aria-expanded]')?.focus();
}

/** The branch, the views and the models. On a narrow screen it is a bar, which unfolds. */
export function Sidebar(): ReactElement {
  const session = useSession();
  const { title, shapes, hasBranches } = session;
  const isOpen = useStore(isMenuOpen);
  const [view, model] = usePlace().segments;
  const changes = countChanges(useChanges());
  const counts = useCounts();
  const isDark = useStore(theme) === 'dark';
  return (
    <nav
      className={`sidebar ${isOpen ? 'open' : ''}`}
      aria-label="Views and models"
      onKeyDown={onKeyDown}
    >
      <div className="brand">
        <Button
          icon={isOpen ? XIcon : ThreeBarsIcon}
          label="Menu"
          aria-expanded={isOpen}
          onClick={() => isMenuOpen.set(!isOpen)}
        />
        <span className="logo" />
        <div>
          <strong>Stagekit</strong>
          <span title={title}>{title.split(/[\\/]/).at(-1) || title}</span>
        </div>
        <Button
          icon={isDark ? SunIcon : MoonIcon}
          label={`Use the ${isDark ? 'light' : 'dark'} theme`}
          onClick={toggleTheme}
        />
      </div>
      {hasBranches && <Switcher />}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the keys move among its own links */}
      <div className="places" onKeyDown={arrowFocus}>
        <div className="nav-list">
          {viewsOf(session).map(({ path, name, icon: Glyph }) => (
            <Link
              key={path}
              href={`/${path}`}
              aria-current={view === path && 'page'}
              onClick={onChoose}
            >
              <Glyph />
              <span className="name">{name}</span>
              {path === 'changes' && changes > 0 && (
                <span className="badge">{amount(changes)}</span>
              )}
            </Link>
          ))}
        </div>
        <p className="nav-heading">Models</p>
        <div className="nav-list models">
          {[...shapes.keys()].map((name) => (
            <Link
              key={name}
              href={dataUrl(name)}
              aria-current={view === 'data' && model === name && 'page'}
              onClick={onChoose}
            >
              <ModelMark model={name} />
              <span className="name">{name}</span>
              <span className="count">{counts.has(name) && amount(counts.get(name) ?? 0)}</span>
            </Link>
          ))}
        </div>
      </div>
    </nav>
  );
}
