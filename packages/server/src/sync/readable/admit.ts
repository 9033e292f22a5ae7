import { type InstanceRecord, type backRepoKit as kit, queryKit, type Stage } from '@stagekit/core';
import { denial, type Permit } from '../../guards/access.js';
import { Lens, type Sight } from '../../guards/sight.js';
import { hiddenRefusal } from '../../write.js';

/**
 * The changes of a client that reads by rights, without the hidden values of new instances. It refuses
 * what touches anything unreadable, before the data could show through how that fails.
 */
export function admitted(sight: Sight, draft: Stage, sent: kit.PackedChanges): kit.PackedChanges {
  const lens = new Lens(sight, draft);
  for (const { model, id } of [...sent.updated, ...sent.removed]) {
    if (lens.get(sight.permit(model).model.info, id)) continue;
    const deed = `change ${model} ${JSON.stringify(id)}, which does not exist or is not readable`;
    throw denial(sight.call, deed, { model, id });
  }
  for (const { model, id, fields } of sent.updated) {
    const permit = sight.permit(model);
    if (Object.keys(fields).some((name) => permit.hidden.has(name)))
      throw hiddenRefusal(permit, id);
  }
  const added = sent.added.map((record) => withoutHidden(sight.permit(record.model), record));
  return { added, updated: sent.updated, removed: sent.removed };
}

/** A page has `null` there, or the default that its own class gave. */
function withoutHidden(permit: Permit, record: InstanceRecord): InstanceRecord {
  for (const name of permit.hidden) {
    const { hasDefault, default: fixed } = permit.model.fields.get(name) ?? {};
    const value = record.values[name] ?? null;
    const isOwner = name === permit.owner && value === permit.call.user?.id;
    const isDefault = fixed === undefined ? hasDefault : queryKit.equalJson(value, fixed);
    if (value !== null && !isDefault && !isOwner) throw hiddenRefusal(permit, record.id);
  }
  return { ...record, values: permit.visible(record.values) };
}
