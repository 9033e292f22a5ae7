import { inspect } from 'node:util';
import {
  type ChangeSet,
  type Commit,
  type Conflict,
  describe,
  type InstanceKey,
  type Json,
  type Stage,
} from '@stagekit/core';
import { namingField } from '../shared/questions.js';

const LONGEST_VALUE = 80;

function shown(value: Json): string {
  const text = JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

const named = ({ model, id }: InstanceKey): string => `${model} ${JSON.stringify(id)}`;

/** How many instances a change set adds, updates and removes. */
export function countsOf({ added, updated, removed }: ChangeSet): Commit['counts'] {
  return { added: added.length, updated: updated.length, removed: removed.length };
}

/** Counts in words, such as `2 added, 1 removed`. */
export function summary(counts: Commit['counts']): string {
  const parts = (['added', 'updated', 'removed'] as const)
    .filter((kind) => counts[kind] > 0)
    .map((kind) => `${counts[kind].toLocaleString('en-US')} ${kind}`);
  return parts.join(', ') || 'no changes';
}

/** A conflict between a branch and the main line. */
export function conflictLine(conflict: Conflict): string {
  const { path, base, ours, theirs } = conflict;
  const whole = (side: unknown): string =>
    side === undefined ? 'removed' : base === undefined ? 'added' : 'kept';
  const value = (side: unknown): string =>
    inspect(side, { breakLength: Infinity, maxStringLength: LONGEST_VALUE });
  const [branch, main] = [ours, theirs].map(path ? value : whole);
  return `! ${`${named(conflict)} ${path}`.trim()}: ${branch} on the branch, ${main} on the main line`;
}

/** Gives what follows an instance's id, if it has a name. */
function labeller(stage: Stage): (key: InstanceKey) => string {
  const models = new Map(Object.values(stage.models).map((one) => [one.modelName, one]));
  const labels = new Map(describe(stage.models).map((one) => [one.name, namingField(one)]));
  return ({ model, id }) => {
    const [modelClass, label] = [models.get(model), labels.get(model)];
    const value = label && modelClass && Object(stage.get(modelClass, id))[label];
    return typeof value === 'string' && value ? ` ${shown(value)}` : '';
  };
}

/** A change set for reading: a line for each instance, and one for each updated field. */
export function changeLines({ added, updated, removed }: ChangeSet, labelledBy?: Stage): string[] {
  const labelOf = labelledBy && labeller(labelledBy);
  return [
    ...added.map((record) => `+ ${named(record)} ${shown(record.values)}`),
    ...updated.flatMap((update) => [
      `~ ${named(update)}${labelOf?.(update) ?? ''}${update.order ? ' (moved)' : ''}`,
      ...Object.entries(update.fields).map(
        ([name, { oldValue, newValue }]) => `    ${name}: ${shown(oldValue)} → ${shown(newValue)}`,
      ),
    ]),
    ...removed.map((record) => `- ${named(record)} ${shown(record.values)}`),
  ];
}
