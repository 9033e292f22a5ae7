import { Stage } from '@stagekit/core';

/** Throws what a commit would, such as for a repeated unique value, by committing a copy in memory. */
export async function rehearseCommit(stage: Stage): Promise<void> {
  if (!stage.isDirty()) return;
  const copy = await Stage.open(stage.models);
  try {
    copy.apply({ added: stage.records(), updated: [], removed: [] });
    await copy.commit();
  } finally {
    await copy.close();
  }
}
