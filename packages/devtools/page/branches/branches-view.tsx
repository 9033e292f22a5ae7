import { GitBranchIcon, PlusIcon } from '@primer/octicons-react';
import { type ReactElement, useState } from 'react';
import { Link } from 'wouter';
import { Button } from '../parts/button.js';
import { Empty, Pending } from '../parts/empty.js';
import { Scroller, ViewHeader } from '../parts/frame.js';
import { amount } from '../parts/wording.js';
import { reviewUrl } from '../session/place.js';
import { useSession } from '../session/session.js';
import { uncommittedOn } from '../session/sessions.js';
import { DeleteBranch } from './delete-branch.js';
import { useBranches } from './list.js';
import { NewBranch } from './new-branch.js';
import { Standing } from './standing.js';

export default function BranchesView(): ReactElement {
  const { readOnly, branch: current } = useSession();
  const { value: list, error } = useBranches();
  const [isCreating, setCreating] = useState(false);
  return (
    <>
      <ViewHeader title="Branches" mark={<GitBranchIcon />}>
        {!readOnly && (
          <Button tone="primary" icon={PlusIcon} onClick={() => setCreating(true)}>
            New branch
          </Button>
        )}
      </ViewHeader>
      {!list ? (
        <Pending error={error} />
      ) : list.branches.length === 0 ? (
        <Empty
          icon={GitBranchIcon}
          title="There is no branch"
          text="A branch holds commits where the main line does not see them, until you review and merge it."
        />
      ) : (
        <Scroller label="Branches">
          <div className="column">
            <ul className="panel rows branches">
              {list.branches.map((branch) => {
                const { name } = branch;
                const edits = uncommittedOn(name);
                return (
                  <li key={name}>
                    <GitBranchIcon className="muted" />
                    <div>
                      <p>
                        <strong>{name}</strong>
                        {name === current && <span className="chip">current</span>}
                        {edits > 0 && <span className="chip">{amount(edits)} uncommitted</span>}
                      </p>
                      <Standing branch={branch} revision={list.revision} />
                    </div>
                    <Link className="button" href={reviewUrl(name)} aria-label={`Review ${name}`}>
                      Review
                    </Link>
                    {!readOnly && <DeleteBranch branch={branch} />}
                  </li>
                );
              })}
            </ul>
          </div>
        </Scroller>
      )}
      {isCreating && <NewBranch onClose={() => setCreating(false)} />}
    </>
  );
}
