import {
  ArchiveIcon,
  FileDiffIcon,
  HistoryIcon,
  MoonIcon,
  PulseIcon,
  SunIcon,
  WorkflowIcon,
} from '@primer/octicons-react';
import { countChanges } from '@stagekit/core';
import type { ReactElement } from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { ModelMark } from '../parts/marks.js';
import { amount } from '../parts/wording.js';
import { useCounts } from '../session/counts.js';
import { useChanges } from '../session/derived.js';
import { dataUrl, usePlace } from '../session/place.js';
import { useSession } from '../session/session.js';
import { useStore } from '../session/store.js';
import { theme, toggleTheme } from './theme.js';

const VIEWS = [
  ['changes', 'Changes', FileDiffIcon],
  ['history', 'History', HistoryIcon],
  ['events', 'Events', PulseIcon],
  ['diagram', 'Diagram', WorkflowIcon],
  ['backups', 'Backups', ArchiveIcon],
] as const;

export function Sidebar(): ReactElement {
  const { title, shapes } = useSession();
  const [view, model] = usePlace().segments;
  const changes = countChanges(useChanges());
  const counts = useCounts();
  const isDark = useStore(theme) === 'dark';
  return (
    <nav className="sidebar" aria-label="Views and models">
      <div className="brand">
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
      <div className="nav-list">
        {VIEWS.map(([path, name, Glyph]) => (
          <Link key={path} href={`/${path}`} aria-current={view === path && 'page'}>
            <Glyph />
            <span className="name">{name}</span>
            {path === 'changes' && changes > 0 && <span className="badge">{amount(changes)}</span>}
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
          >
            <ModelMark model={name} />
            <span className="name">{name}</span>
            <span className="count">{counts.has(name) && amount(counts.get(name) ?? 0)}</span>
          </Link>
        ))}
      </div>
    </nav>
  );
}
