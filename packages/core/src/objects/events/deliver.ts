import type { Key } from '../../schema/fields/codec.js';
import type { AnyField } from '../../schema/fields/field-type.js';
import { defineLazily, equalJson, type Json, setOwn } from '../../schema/json.js';
import { FIRST_VALUE, type Field } from '../../schema/model-info.js';
import type { Cell } from '../../state/cell.js';
import type { Dispatcher } from '../../state/dispatcher.js';
import type { Edit, MemberEdit, Origin, SetEdit } from '../../state/edit.js';
import { resolve } from '../../state/targets.js';
import { snapshotOfRow } from '../model/snapshot.js';
import type { ChangeEvent } from './event-types.js';
import type { Listener } from './listeners.js';

/** One side of a place inside a field. It has no type where nothing is there. */
type Side = { readonly type: AnyField; readonly stored: Json } | undefined;

/** A place inside a field, before and after an edit. */
interface Place {
  readonly path: readonly string[];
  readonly before: Side;
  readonly after: Side;
}

/** Calls those of the listeners whose selectors match an edit. */
export function deliver(
  listeners: readonly Listener[],
  edit: Edit,
  origin: Origin,
  to: Dispatcher,
): void {
  for (let at = 0; at < listeners.length; at++) {
    const listener = listeners[at] as Listener;
    if (!listener.active) continue;
    try {
      if (edit.kind === 'set') deliverSet(listener, edit, origin, to);
      else deliverMembership(listener, edit, origin);
    } catch (error) {
      to.report(error);
    }
  }
}

function deliverMembership(listener: Listener, edit: MemberEdit, origin: Origin): void {
  const { event, selector } = listener;
  if (event !== 'update' && event !== edit.kind) return;
  if (typeof selector === 'function' && !selector('')) return;
  const { model, instance, row } = edit.cell;
  const values = snapshotOfRow(model, edit.row ?? row);
  listener.call({
    event: edit.kind,
    model: model.name,
    instance,
    key: '',
    path: '',
    oldValue: edit.kind === 'remove' ? values : undefined,
    newValue: edit.kind === 'add' ? values : undefined,
    origin,
  });
}

function deliverSet(listener: Listener, edit: SetEdit, origin: Origin, to: Dispatcher): void {
  const { event } = listener;
  const field = edit.cell.model.fields[edit.slot - FIRST_VALUE] as Field;
  if (field.isPlain) deliverValue(listener, edit.cell, field, edit.before, edit.after, origin);
  else if (event === 'change' || event === 'update' || edit.detail?.list?.method === event)
    deliverNested(listener, edit, origin, to);
}

/** Tells one listener of a change to a plain field, if it wants to know. */
export function deliverValue(
  { event, selector, call }: Listener,
  { model, instance }: Cell,
  { name }: Field,
  oldValue: Json,
  newValue: Json,
  origin: Origin,
): void {
  if (event !== 'change' && event !== 'update') return;
  if (typeof selector === 'function' ? !selector('') && !selector(name) : selector.length > 1)
    return;
  call({
    event: 'change',
    model: model.name,
    instance,
    key: name,
    path: name,
    oldValue,
    newValue,
    origin,
  });
}

function deliverNested(listener: Listener, edit: SetEdit, origin: Origin, to: Dispatcher): void {
  const { event, selector } = listener;
  const { cell, table, detail } = edit;
  const field = cell.model.fields[edit.slot - FIRST_VALUE] as Field;
  const keys = detail?.path ?? [];
  const path = [field.name, ...keys.map(String)];
  const isChange = event === 'change' || event === 'update';
  const match = matchAlong(selector, path);
  if (match === 'no' || (match === 'below' && !isChange)) return;

  const instanceFor = (id: Json): unknown =>
    table?.targetTable(field).getEvenIfRemoved(id as string)?.instance ??
    resolve(cell, field, id as string);
  const present = (side: Side): unknown => {
    if (side?.stored === undefined || side.stored === null) return side?.stored;
    if (!field.target) return side.type.decode(side.stored);
    return Array.isArray(side.stored) ? side.stored.map(instanceFor) : instanceFor(side.stored);
  };
  const payload = (place: Place, extra?: object): ChangeEvent => {
    const result = {
      event: isChange ? 'change' : event,
      model: cell.model.name,
      instance: cell.instance,
      key: place.path.at(-1),
      path: place.path.join('.'),
      origin,
      ...extra,
    };
    // A push costs only its items, so the whole list is copied only for a listener that asks.
    const define = (name: string, side: Side): void =>
      detail?.list?.method === 'push'
        ? defineLazily(result, name, () => present(side))
        : setOwn(result, name, present(side));
    define('oldValue', place.before);
    define('newValue', place.after);
    return result as ChangeEvent;
  };
  const sideAt = (stored: Json): Side => keys.reduce<Side>(partOf, { type: field.type, stored });
  const edited = { path, before: sideAt(edit.before), after: sideAt(edit.after) };

  if (!isChange && detail?.list) {
    const { index, added, removed } = detail.list;
    const items = (stored: readonly Json[]): unknown[] => {
      const list = edited.after as NonNullable<Side>;
      const typeAt = (at: number): AnyField =>
        list.type.codec.parts?.typeAt(list.stored, at) as AnyField;
      return stored.map((item, at) => present({ type: typeAt(index + at), stored: item }));
    };
    listener.call(
      payload(edited, {
        index,
        added: items(added),
        removed: items(removed),
      }),
    );
    return;
  }
  for (const place of match === 'here' ? [edited] : changedBelow(edited, selector)) {
    if (listener.active) to.call(listener.call, payload(place));
  }
}

/** Whether a selector matches this path or an ancestor, might match further down, or cannot. */
function matchAlong(
  selector: Listener['selector'],
  path: readonly string[],
): 'here' | 'below' | 'no' {
  if (typeof selector === 'function') {
    const matches = selector('') || path.some((_, at) => selector(path.slice(0, at + 1).join('.')));
    return matches ? 'here' : 'below';
  }
  const agrees = selector.every((part, at) => part === '*' || (path[at] ?? part) === part);
  if (!agrees) return 'no';
  return selector.length <= path.length ? 'here' : 'below';
}

function partOf(side: Side, key: Key): Side {
  const parts = partsOf(side);
  const stored = side && parts?.get(side.stored, key);
  const type = side && parts?.typeAt(side.stored, key);
  return type && stored !== undefined ? { type, stored } : undefined;
}

function partsOf(side: Side): AnyField['codec']['parts'] {
  if (!side || side.stored === null || typeof side.stored !== 'object') return undefined;
  return side.type.codec.parts;
}

function childrenOf(side: Side): Map<string, Side> {
  const children = new Map<string, Side>();
  const parts = partsOf(side);
  if (!side || !parts) return children;
  for (const [key, stored] of parts.entries(side.stored)) {
    children.set(String(key), { type: parts.typeAt(side.stored, key) as AnyField, stored });
  }
  return children;
}

/** The places under a replaced value that a selector matches, and whose values differ. */
function* changedBelow(parent: Place, selector: Listener['selector']): Iterable<Place> {
  const before = childrenOf(parent.before);
  const after = childrenOf(parent.after);
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    if (equalJson(before.get(key)?.stored, after.get(key)?.stored)) continue;
    const place = { path: [...parent.path, key], before: before.get(key), after: after.get(key) };
    const match = matchAlong(selector, place.path);
    if (match === 'here') yield place;
    else if (match === 'below') yield* changedBelow(place, selector);
  }
}
