import { type Json, queryKit } from '@stagekit/core';
import type { Sight } from '../../guards/sight.js';
import { type Passage, shapeOf } from './passage.js';

type Model = queryKit.ModelInfo;

/** A path on which a row must have one of some keys in order to pass a test. */
interface Anchor {
  readonly name: string;
  /** The keys that a value on the path has. */
  readonly keysOf: (value: Json) => unknown[];
  readonly path: queryKit.Path;
  readonly wanted: readonly unknown[];
}

/** The readers whose conditions have the same paths. */
interface Shape<T> {
  readonly selection: queryKit.Selection;
  readonly readers: Set<T>;
  /** Those whose condition any row might pass. */
  readonly unanchored: Set<T>;
  readonly anchors: Map<string, { anchor: Anchor; byKey: Map<unknown, Set<T>> }>;
}

function anchorOf({ path, operators, passesAbsent }: queryKit.Test): Anchor | undefined {
  const { item } = path.type.describe();
  const isList = path.field.many || ['string', 'enum'].includes(item?.kind ?? '');
  const type = queryKit.operandType(path.type);
  for (const { name, operand } of passesAbsent ? [] : operators) {
    if (name === 'contains' && isList && path.type.describe().kind !== 'string') {
      const keysOf = (list: Json): unknown[] => (list as Json[] | null) ?? [];
      return { name: `${path.text} contains`, path, keysOf, wanted: [operand] };
    }
    if (name !== 'eq' && name !== 'in') continue;
    const wanted = (name === 'in' ? (operand as Json[]) : [operand]).map((one) => type.keyOf(one));
    return { name: `${path.text} is`, path, keysOf: (value) => [type.keyOf(value)], wanted };
  }
  return undefined;
}

/**
 * Finds the readers whom a commit may concern, at a cost that does not grow with the others. Each is
 * filed under the keys that their conditions ask for, such as their own id among a team's members.
 */
export class Interests<T> {
  /** A function may look at anything, so these have to be asked each time. */
  readonly #always = new Set<T>();
  readonly #byModel = new Map<Model, Set<T>>();
  readonly #shapes = new Map<string, Shape<T>>();
  readonly #undoings = new Map<T, (() => unknown)[]>();

  add(reader: T, sight: Sight): void {
    const undoings: (() => unknown)[] = [];
    this.#undoings.set(reader, undoings);
    const file = <K>(index: Map<K, Set<T>>, key: K): void => {
      const readers = index.get(key) ?? new Set<T>();
      index.set(key, readers.add(reader));
      undoings.push(() => readers.delete(reader) && readers.size === 0 && index.delete(key));
    };
    for (const permit of sight.permits) {
      const scope = permit.scope('read');
      if (scope === 'by function') this.#always.add(reader);
      else if (scope === 'all') file(this.#byModel, permit.model.info);
      if (typeof scope === 'string') continue;
      const name = shapeOf(scope);
      const shape = this.#shapes.get(name) ?? {
        selection: scope,
        readers: new Set<T>(),
        unanchored: new Set<T>(),
        anchors: new Map(),
      };
      this.#shapes.set(name, shape);
      shape.readers.add(reader);
      const anchors = this.#anchorsOf(scope.condition, shape);
      if (!anchors) shape.unanchored.add(reader);
      for (const anchor of anchors ?? []) {
        const entry = shape.anchors.get(anchor.name) ?? { anchor, byKey: new Map() };
        shape.anchors.set(anchor.name, entry);
        for (const key of anchor.wanted) file(entry.byKey, key);
      }
      undoings.push(() => {
        shape.unanchored.delete(reader);
        shape.readers.delete(reader);
        if (shape.readers.size === 0) this.#shapes.delete(name);
      });
    }
  }

  delete(reader: T): void {
    for (const undo of this.#undoings.get(reader) ?? []) undo();
    this.#undoings.delete(reader);
    this.#always.delete(reader);
  }

  /** Every reader who sees something change, and perhaps some who do not. */
  concernedBy(passage: Passage): Set<T> {
    const concerned = new Set<ReadonlySet<T> | undefined>([this.#always]);
    for (const [model, readers] of this.#byModel)
      if (passage.changed(model).size > 0) concerned.add(readers);
    for (const { selection, unanchored, anchors } of this.#shapes.values()) {
      for (const id of passage.affected(selection)) {
        concerned.add(unanchored);
        for (const rows of [passage.before, passage.after]) {
          const row = rows.get(selection.model, id);
          if (!row) continue;
          for (const { anchor, byKey } of anchors.values())
            for (const value of queryKit.valuesAlong(anchor.path, row, rows.follow))
              for (const key of anchor.keysOf(value)) concerned.add(byKey.get(key));
        }
      }
    }
    return new Set([...concerned].flatMap((readers) => [...(readers ?? [])]));
  }

  /** Anchors of which every matching row has one. Of several choices, it takes the least crowded. */
  #anchorsOf(condition: queryKit.Condition, shape: Shape<T>): Anchor[] | undefined {
    if (condition.kind === 'test') {
      const anchor = anchorOf(condition);
      return anchor && [anchor];
    }
    if (condition.kind === 'not') return undefined;
    const choices = condition.parts.map((part) => this.#anchorsOf(part, shape));
    const found = choices.filter((choice) => choice !== undefined);
    if (condition.kind === 'or') return found.length === choices.length ? found.flat() : undefined;
    const crowd = (anchors: readonly Anchor[]): number =>
      anchors
        .flatMap(({ name, wanted }) => wanted.map((key) => shape.anchors.get(name)?.byKey.get(key)))
        .reduce((sum, readers) => sum + (readers?.size ?? 0), 0);
    return found.sort((a, b) => crowd(a) - crowd(b))[0];
  }
}
