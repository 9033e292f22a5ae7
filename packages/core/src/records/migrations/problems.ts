import type { ModelDescription } from '../../schema/fields/description.js';
import type { Difference } from './differences.js';
import type { Migration } from './migration.js';
import { isWithin, resolvePath } from './paths.js';
import type { EarlierBuild } from './versions.js';

type Schema = readonly ModelDescription[];

/** A migration may change what values mean and not their type, so older code must be kept out. */
export function forgotten(applied: readonly string[], listed: readonly Migration[]): string[] {
  if (listed.length === 0) return [];
  return applied
    .filter((name) => !listed.some((migration) => migration.name === name))
    .map(
      (name) =>
        `Migration "${name}" has run here but is not in the list, so this code may be older than ` +
        `the data. If you retired it, keep { name: '${name}' } in its place.`,
    );
}

/** Why an earlier build cannot open what is stored now. */
export function overtaken(
  { obstacles, unlisted }: EarlierBuild,
  listed: readonly Migration[],
): string[] {
  if (obstacles.length === 0) return [];
  return [
    `These are the models of an earlier build, which cannot work across: ${obstacles.join('; ')}. ` +
      'Run the later build, or reverse that in a migration of a new one.',
    ...forgotten(unlisted, listed),
  ];
}

/** The differences that no migration deals with, and the paths that lead nowhere. */
export function uncovered(
  differences: readonly Difference[],
  pending: readonly Migration[],
  schema: Schema,
): string[] {
  const pathsOf = (list: (migration: Migration) => readonly string[]): (readonly string[])[] =>
    pending.flatMap(list).map((text) => resolvePath(schema, text).path);
  const drops = pathsOf(({ drop = [] }) => drop);
  const converts = pathsOf(({ convert = {} }) => Object.keys(convert));
  const fills = pathsOf(({ fill = {} }) => Object.keys(fill));

  const isCovered = ({ kind, path, isToDay }: Difference): boolean => {
    if (isToDay) return true;
    const under = (outer: readonly string[]): boolean => isWithin(path, outer);
    if (converts.some((outer) => outer.length < path.length && under(outer))) return true;
    if (kind === 'drop') return drops.some(under);
    if (kind === 'convert') return converts.some(under) || drops.some(under);
    return kind !== 'fill' || fills.some(under) || pending.some(({ run }) => run);
  };
  const mistyped = [...converts, ...fills].filter(
    (path) =>
      !resolvePath(schema, path.join('.')).known &&
      ![...drops, ...converts].some((outer) => outer !== path && isWithin(path, outer)),
  );
  return [
    ...new Set(differences.filter((found) => !isCovered(found)).map(advice)),
    ...mistyped.map((path) => `A migration names ${path.join('.')}, which is not in the models.`),
  ];
}

/**
 * The paths with a name that is passing from one model or field to another. Nothing says whether
 * their migration was written before that or after, and a guess could rewrite the wrong data.
 */
export function ambiguous(
  differences: readonly Difference[],
  pending: readonly Migration[],
  schema: Schema,
): string[] {
  const isDropped = (path: readonly string[]): boolean =>
    differences.some((found) => found.kind === 'drop' && found.path.join() === path.join());

  const doubtOf = (text: string, part: 'convert' | 'drop'): string[] => {
    const written = text.split('.');
    const { path } = resolvePath(schema, text);
    return differences.flatMap(({ from, path: renamed }) => {
      const at = renamed.length - 1;
      const name = written[at];
      if (!from || name !== path[at] || !isWithin(path, renamed.slice(0, at))) return [];
      // A drop of a name that is being taken over means what had it. Otherwise it hits the newcomer.
      const isWholeDrop = part === 'drop' && at === path.length - 1;
      const isLeaving = name === from && !isWholeDrop;
      const isArriving = name === renamed[at] && isDropped(renamed) !== isWholeDrop;
      if (!isLeaving && !isArriving) return [];
      const sure = written.with(at, isLeaving ? (renamed[at] as string) : from).join('.');
      return (
        `${text} could mean what had that name before or after ${from} is renamed to ` +
        `${renamed[at]}. For what is renamed, write ${sure}. Otherwise make the rename in a ` +
        'release of its own.'
      );
    });
  };
  const doubts = pending.flatMap(({ convert = {}, drop = [] }) => [
    ...Object.keys(convert).flatMap((text) => doubtOf(text, 'convert')),
    ...drop.flatMap((text) => doubtOf(text, 'drop')),
  ]);
  return [...new Set(doubts)];
}

function advice({ kind, path, text, likelyRename }: Difference): string {
  const at = path.join('.');
  const write = (part: string): string => `{ name: '${kind}-${path.join('-')}', ${part} }`;
  if (kind === 'convert') return `${text} with ${write(`convert: { '${at}': (value) => … }`)}.`;
  if (kind === 'fill') {
    const fill = write(`fill: { '${at}': (instance) => … }`);
    return `${at} is new and required. Add .optional() or .default(…), which keep history readable, or write ${fill}.`;
  }
  const old = path.at(-1);
  const modifier = path.length > 1 ? `.renamedFrom('${old}')` : `{ renamedFrom: '${old}' }`;
  const rename = likelyRename ? ` If it is now ${likelyRename}, give that ${modifier}.` : '';
  const drop = write(`drop: ['${at}']`);
  return `${at} is stored but not in the models.${rename} To delete its data, write ${drop}.`;
}
