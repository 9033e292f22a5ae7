// A page whose models are out of date may be refused its commit, so its edits have to outlast a
// reload. They lie in the tab's storage only from that reload until the next page has started.
import type { ChangeSet, InstanceRecord } from '@stagekit/core';
import type { Setup } from '../../src/shared/protocol.js';
import { commitMessage } from '../changes/commit.js';
import { holding, keysIn } from '../session/loading.js';
import { editsByBranch, sessionOn } from '../session/sessions.js';
import { Store } from '../session/store.js';

/** The uncommitted changes of a branch or of the main line. */
export interface Edits {
  readonly branch?: string | undefined;
  readonly changes: ChangeSet;
}

interface Carried {
  readonly edits: readonly Edits[];
  readonly message: string;
}

const KEY = 'stagekit-carried-edits';

/** Edits from before the reload that could not be staged again, each with the reason. */
export const stranded = new Store<readonly (Edits & { readonly error: unknown })[]>([]);

let isCarrying = false;

/** Reloads the page, and takes the edits and the commit message along. It throws if they do not fit. */
export function reloadWithEdits(): void {
  const edits = [...editsByBranch(), ...stranded.value].map(({ branch, changes }) => ({
    branch,
    changes,
  }));
  try {
    sessionStorage.setItem(
      KEY,
      JSON.stringify({ edits, message: commitMessage.value } satisfies Carried),
    );
  } catch (cause) {
    const advice = 'Commit or discard some in Changes, and press Reload again.';
    throw new Error(`The browser has no room to keep your edits over a reload. ${advice}`, {
      cause,
    });
  }
  isCarrying = true;
  location.reload();
}

/** Whether the unload that is starting takes the edits along. Ask once for each unload. */
export function takesEditsAlong(): boolean {
  const takes = isCarrying;
  isCarrying = false;
  // What a cancelled reload left there is out of date.
  if (!takes) sessionStorage.removeItem(KEY);
  return takes;
}

/** A whole instance names each field, also one that was empty and has gone since. */
function fitted(changes: ChangeSet, { models }: Setup): ChangeSet {
  const fit = <Whole extends Pick<InstanceRecord, 'model' | 'values'>>(record: Whole): Whole => {
    const fields = models.find(({ name }) => name === record.model)?.fields ?? [];
    const values = Object.entries(record.values).filter(
      ([name, value]) => value !== null || fields.some((field) => field.name === name),
    );
    return { ...record, values: Object.fromEntries(values) };
  };
  return { ...changes, added: changes.added.map(fit), removed: changes.removed.map(fit) };
}

/** Stages what the page before this one took along. */
export async function restoreEdits(setup: Setup): Promise<void> {
  const carried: Carried | null = JSON.parse(sessionStorage.getItem(KEY) ?? 'null');
  if (!carried) return;
  commitMessage.set(carried.message);
  for (const { branch, changes } of carried.edits) {
    try {
      const { stage } = await sessionOn(setup, branch);
      await holding(stage, keysIn(changes), () => stage.apply(fitted(changes, setup)));
    } catch (error) {
      stranded.set([...stranded.value, { branch, changes, error }]);
    }
  }
  sessionStorage.removeItem(KEY);
}
