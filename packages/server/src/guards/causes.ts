// A client may send the removals and cleared refs of a cascade itself, so causes are read off the
// change. Following causes always ends at a removal that has none, and so is judged on its own.
import { type InstanceKey, type Json, queryKit } from '@stagekit/core';
import type { Write } from '../hooks.js';
import { keyOf } from '../keys.js';
import type { Service } from '../service.js';

const idsIn = (stored: Json | undefined): string[] => [stored ?? []].flat() as string[];

/** For each write that an `onDelete` rule asks for, the removal that it follows from. */
export function causesOf(service: Service, writes: readonly Write[]): Map<Write, Write> {
  const causes = new Map<Write, Write>();
  const removals = new Map<string, Write>();
  for (const write of writes) if (write.action === 'delete') removals.set(keyOf(write), write);
  if (removals.size === 0) return causes;
  const removalOf = (key: InstanceKey): Write | undefined => removals.get(keyOf(key));

  const followers = new Map<Write, Write[]>();
  const roots: Write[] = [];
  for (const write of removals.values()) {
    const targets = service.model(write.model).info.refs.flatMap((field) => {
      if (queryKit.onDeleteOf(field) !== 'cascade') return [];
      const model = field.target().modelName;
      return idsIn(write.oldValues?.[field.name]).flatMap((id) => removalOf({ model, id }) ?? []);
    });
    if (targets.length === 0) roots.push(write);
    for (const target of targets)
      if (!followers.get(target)?.push(write)) followers.set(target, [write]);
  }
  const reached = new Set<Write>();
  // What no root leads to lies on or behind a cycle, which is broken at its first removal.
  for (const root of [...roots, ...removals.values()]) {
    const queue = reached.has(root) ? [] : [root];
    reached.add(root);
    for (const cause of queue) {
      for (const next of followers.get(cause) ?? []) {
        if (reached.has(next)) continue;
        reached.add(next);
        causes.set(next, cause);
        queue.push(next);
      }
    }
  }

  for (const write of writes) {
    const cause = write.action === 'update' && clearedFor(service, write, removalOf);
    if (cause) causes.set(write, cause);
  }
  return causes;
}

/** A removal for which an update clears a ref, if it changes nothing but such refs. */
function clearedFor(
  service: Service,
  { model, oldValues, newValues }: Write,
  removalOf: (key: InstanceKey) => Write | undefined,
): Write | undefined {
  let cause: Write | undefined;
  for (const field of service.model(model).info.declared) {
    const [before, after] = [oldValues?.[field.name], newValues?.[field.name]];
    if (queryKit.equalJson(before, after)) continue;
    if (!field.target || queryKit.onDeleteOf(field) !== 'clear') return undefined;
    const target = field.target().modelName;
    const removals = idsIn(before).map((id) => removalOf({ model: target, id }));
    const kept = idsIn(before).filter((_, at) => !removals[at]);
    if (!queryKit.equalJson(kept, idsIn(after))) return undefined;
    cause ??= removals.find(Boolean);
  }
  return cause;
}
