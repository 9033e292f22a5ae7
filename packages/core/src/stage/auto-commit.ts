// biome-ignore-all lint/complexity/noArguments: surplus arguments are refused, and have no place in a signature

import { AutoCommit } from '../commits/offline/auto-commit.js';
import { RepoUpstream } from '../commits/repo-upstream.js';
import { knownOptions, takesAtMost } from '../schema/arguments.js';
import { misuse } from '../schema/errors.js';
import { COUNT } from '../schema/option-rules.js';
import { Stage } from './stage.js';

/** The second argument of `autoCommit`. */
export interface AutoCommitOptions {
  /** How many milliseconds an edit waits for others to share its commit. The default is 100. */
  readonly delay?: number | undefined;
}

/** Commits a stage's operations, in order, whenever it can, and sets aside those that are refused. */
export function autoCommit(stage: Stage, options: AutoCommitOptions = {}): AutoCommit {
  takesAtMost('autoCommit', 2, arguments);
  const { delay = 100 } = knownOptions('autoCommit', options, { delay: COUNT });
  Stage.storeOf(stage);
  const upstream = Stage.upstreamOf(stage);
  if (!(upstream instanceof RepoUpstream))
    throw misuse('autoCommit() takes a stage, and not a draft.');
  return new AutoCommit(upstream.link, Number(delay));
}
