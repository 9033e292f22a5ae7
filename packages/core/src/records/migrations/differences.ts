import type {
  FieldDescription,
  ModelDescription,
  TypeDescription,
} from '../../schema/fields/description.js';
import { equalJson, type Json, own } from '../../schema/json.js';
import { becomesDay } from './days.js';
import { matchNames } from './matching.js';

/** One way in which today's models differ from the stored ones. */
export interface Difference {
  /** `drop`, `convert` and `fill` are named for the part of a migration that they need. */
  readonly kind: 'model' | 'index' | 'add' | 'rename' | 'rules' | 'drop' | 'convert' | 'fill';
  /** From the model down, under today's names. */
  readonly path: readonly string[];
  readonly text: string;
  /** Set on a conversion from `t.date` to `t.day`, which needs no migration. */
  readonly isToDay?: true;
  /** For a rename, the stored name. */
  readonly from?: string;
  /** For a drop, the new name that it may really have been renamed to. */
  readonly likelyRename?: string;
}

const RULES = [
  'optional',
  'unique',
  'ignoreCase',
  'checked',
  'minLength',
  'maxLength',
  'pattern',
  'patternFlags',
  'format',
  'min',
  'max',
  'nonFinite',
  'scale',
  'values',
] as const;

type Lists = readonly (readonly string[])[];

/** The options that list fields, with the words for adding a list and for dropping one. */
const LISTS = [
  ['unique', 'rules', 'Require a unique', 'Stop requiring a unique'],
  ['indexes', 'index', 'Index', 'Stop indexing'],
] as const;

/** Lists the differences between two schemas. */
export function findDifferences(
  stored: readonly ModelDescription[],
  today: readonly ModelDescription[],
): Difference[] {
  const found: Difference[] = [];
  const sources = matchNames(stored, today);
  const storedNames = new Map([...sources].map(([model, source]) => [model.name, source.name]));
  const note = (kind: Difference['kind'], path: readonly string[], text: string): void => {
    found.push({ kind, path, text: text.replace('%', () => path.join('.')) });
  };
  const noteRename = (path: readonly string[], from: string): void => {
    if (from === path.at(-1)) return;
    found.push({ kind: 'rename', path, from, text: `Rename to ${path.join('.')} from ${from}` });
  };
  const sameKind = (from: TypeDescription, to: TypeDescription): boolean =>
    from.kind === to.kind &&
    from.tag === to.tag &&
    from.items?.length === to.items?.length &&
    from.target === (to.target && storedNames.get(to.target));

  function noteDrops<T extends { readonly name: string }>(
    [from, to]: readonly [readonly T[], readonly T[]],
    matches: ReadonlyMap<T, T>,
    parent: readonly string[],
    alike: (gone: T, added: T) => boolean,
  ): void {
    const kept = new Set(matches.values());
    for (const gone of from.filter((item) => !kept.has(item))) {
      const path = [...parent, gone.name];
      const likelyRename = to.find((item) => !matches.has(item) && alike(gone, item))?.name;
      found.push({ kind: 'drop', path, text: `Drop ${path.join('.')}`, likelyRename });
    }
  }

  function compareFields(
    from: readonly FieldDescription[],
    to: readonly FieldDescription[],
    parent: readonly string[],
  ): void {
    const matches = matchNames(from, to);
    noteDrops([from, to], matches, parent, sameKind);
    for (const field of to) {
      const path = [...parent, field.name];
      const source = matches.get(field);
      if (!source) note(field.optional || field.hasDefault ? 'add' : 'fill', path, 'Add %');
      else {
        noteRename(path, source.name);
        compareTypes(source, field, path);
      }
    }
  }

  function compareTypes(from: TypeDescription, to: TypeDescription, path: string[]): void {
    if (path.length === 2 && becomesDay(from, to)) {
      const text = `Change ${path.join('.')} from date to day`;
      found.push({ kind: 'convert', path, text, isToDay: true });
      return;
    }
    if (!sameKind(from, to) || (from.key && to.key && !sameKind(from.key, to.key))) {
      note('convert', path, `Change % from ${typeName(from)} to ${typeName(to)}`);
      return;
    }
    if (!equalJson(rulesOf(from), rulesOf(to))) note('rules', path, 'Change the rules of %');
    if (from.index !== to.index) note('index', path, to.index ? 'Index %' : 'Stop indexing %');
    if (from.item && to.item) compareTypes(from.item, to.item, [...path, '*']);
    if (from.fields && to.fields) compareFields(from.fields, to.fields, path);
    to.items?.forEach((item, at) => {
      compareTypes(from.items?.[at] as TypeDescription, item, [...path, String(at)]);
    });
    for (const [name, fields] of Object.entries(to.variants ?? {})) {
      const earlier = own(from.variants ?? {}, name);
      if (earlier) compareFields(earlier, fields, path);
    }
  }

  function compareLists(from: ModelDescription, to: ModelDescription): void {
    const heirs = new Map(
      [...matchNames(from.fields, to.fields)].map(([field, source]) => [source.name, field.name]),
    );
    for (const [option, kind, add, drop] of LISTS) {
      const before = (from[option] ?? []).map((list) => list.map((old) => heirs.get(old) ?? old));
      const after = to[option] ?? [];
      const noteLacking = (lists: Lists, others: Lists, words: string): void => {
        for (const list of lists.filter((one) => !others.some((other) => equalJson(one, other))))
          note(kind, [to.name], `${words} % by ${list.join(', ')}`);
      };
      noteLacking(before, after, drop);
      noteLacking(after, before, add);
    }
  }

  noteDrops([stored, today], sources, [], (gone, added) => fieldNames(gone) === fieldNames(added));
  for (const model of today) {
    const path = [model.name];
    const source = sources.get(model);
    if (!source) note('model', path, 'Add %');
    else {
      noteRename(path, source.name);
      if (model.checked && !source.checked) note('rules', path, 'Change the rules of %');
      compareFields(source.fields, model.fields, path);
      compareLists(source, model);
    }
  }
  return found;
}

function rulesOf(type: TypeDescription): Json {
  const variants = Object.keys(type.variants ?? {}).sort();
  return [RULES.map((rule) => type[rule] ?? null), variants, type.key ? rulesOf(type.key) : null];
}

function fieldNames({ fields }: ModelDescription): string {
  return fields
    .map(({ name }) => name)
    .sort()
    .join();
}

function typeName({ kind, target, tag, items, key }: TypeDescription): string {
  const detail = target ?? tag ?? items?.length ?? key?.kind;
  return detail === undefined ? kind : `${kind}(${detail})`;
}
