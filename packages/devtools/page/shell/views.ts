import {
  ArchiveIcon,
  FileDiffIcon,
  GitBranchIcon,
  GitPullRequestIcon,
  HistoryIcon,
  type Icon,
  PulseIcon,
  WorkflowIcon,
} from '@primer/octicons-react';
import { type ComponentType, lazy } from 'react';
import { ChangesView } from '../changes/changes-view.js';
import type { Session } from '../session/session.js';

/** A view other than a model's. */
export interface View {
  readonly path: string;
  readonly name: string;
  readonly icon: Icon;
  /** The key that goes to it after `g`. */
  readonly key: string;
  readonly component: ComponentType;
}

// Loaded with the page, since uncommitted edits must stay in reach while the host is away.
const CHANGES = view('Changes', FileDiffIcon, 'c', ChangesView);
const REVIEW = view(
  'Review',
  GitPullRequestIcon,
  'r',
  lazy(() => import('../branches/review-view.js')),
);
const BRANCHES = view(
  'Branches',
  GitBranchIcon,
  'b',
  lazy(() => import('../branches/branches-view.js')),
);
const OTHERS = [
  view(
    'History',
    HistoryIcon,
    'h',
    lazy(() => import('../history/history-view.js')),
  ),
  view(
    'Events',
    PulseIcon,
    'e',
    lazy(() => import('../events/events-view.js')),
  ),
  view(
    'Diagram',
    WorkflowIcon,
    'd',
    lazy(() => import('../diagram/diagram-view.js')),
  ),
  view(
    'Backups',
    ArchiveIcon,
    'u',
    lazy(() => import('../backups/backups-view.js')),
  ),
];

function view(name: string, icon: Icon, key: string, component: ComponentType): View {
  return { path: name.toLowerCase(), name, icon, key, component };
}

/** The views that a session has, in the order of the menu. */
export function viewsOf({ hasBranches, branch }: Session): View[] {
  const ofBranches = branch === undefined ? [BRANCHES] : [REVIEW, BRANCHES];
  return [CHANGES, ...(hasBranches ? ofBranches : []), ...OTHERS];
}

/** Gives the focus to the view, so that Tab goes on from its first control. */
export function focusView(): void {
  // After the render, since on a narrow screen the menu hides the view until then.
  requestAnimationFrame(() => {
    const active = document.activeElement;
    if (!active?.closest('.panes, dialog')) document.getElementById('view')?.focus();
  });
}
