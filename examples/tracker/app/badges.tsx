import { CalendarIcon, ProjectIcon } from '@primer/octicons-react';
import type { CSSProperties, ReactNode } from 'react';
import { dayFromNow } from '../days.js';
import type { Issue, Label, User } from '../models.js';

const dayFormat = new Intl.DateTimeFormat('en', {
  month: 'short',
  day: 'numeric',
  timeZone: 'UTC',
});
const tint = (hue: number) => ({ '--hue': hue }) as CSSProperties;

export function Logo(): ReactNode {
  return (
    <strong className="logo">
      <ProjectIcon /> <span>Tracker</span>
    </strong>
  );
}

export function Avatar({ user }: { user: Pick<User, 'name' | 'hue'> }): ReactNode {
  return (
    <span
      className="avatar"
      role="img"
      aria-label={user.name}
      title={user.name}
      style={tint(user.hue)}
    >
      {[...user.name][0]}
    </span>
  );
}

export function Chip({ label }: { label: Label }): ReactNode {
  return (
    <span className="chip" style={tint(label.hue)}>
      {label.name}
    </span>
  );
}

export function Due({ issue: { due, status } }: { issue: Issue }): ReactNode {
  if (!due) return null;
  const isLate = status !== 'Done' && due < dayFromNow(0);
  return (
    <time dateTime={due} className={isLate ? 'late' : undefined}>
      <CalendarIcon size={12} /> {dayFormat.format(new Date(due))}
      {isLate && ', overdue'}
    </time>
  );
}
