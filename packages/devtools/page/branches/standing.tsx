import type { ReactElement } from 'react';
import type { Branch } from '../../src/shared/protocol.js';
import { ago, counted } from '../parts/wording.js';

/** How a branch stands to the main line, whose latest revision is given. */
export function Standing({ branch, revision }: { branch: Branch; revision: number }): ReactElement {
  const behind = revision - branch.base;
  const made = new Date(branch.createdAt);
  return (
    <span className="standing">
      {counted(branch.commits, 'commit')} ·{' '}
      {behind > 0 ? `${counted(behind, 'revision')} behind the main line` : 'up to date'} · made{' '}
      <time dateTime={branch.createdAt} title={made.toLocaleString()}>
        {ago(made)}
      </time>
    </span>
  );
}
