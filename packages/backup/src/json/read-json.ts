import { FormatError, type Instance, backRepoKit as kit } from '@stagekit/core';
import { jsonFault } from '../files/json-fault.js';
import type { Models } from '../format.js';
import { isObject } from '../stored/current-names.js';
import { InstanceMaker } from '../stored/instance-maker.js';
import { modelsByName, unknownModel } from '../stored/known-model.js';
import { checkVersion } from '../stored/version.js';

const SHAPE = 'Write { "model": "Name", "id": "text", "values": { … } }.';

function parse(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { line, column, reason } = jsonFault(cause as Error, text);
    throw new FormatError(
      `${path}:${line}:${column}: ${reason}. ` +
        'Mend the JSON, or use another copy if this one is cut short.',
      { cause },
    );
  }
}

function isEntry(entry: unknown): entry is { model: string; id?: string; values: object } {
  if (!isObject(entry) || typeof entry.model !== 'string' || !isObject(entry.values)) return false;
  if (entry.id !== undefined && typeof entry.id !== 'string') return false;
  const keys = entry.id === undefined ? 2 : 3;
  return Object.keys(entry).length === keys && !Object.hasOwn(entry.values, 'id');
}

/** The instances of a JSON backup. */
export function readJson(path: string, text: string, models: Models): Instance[] {
  const document = parse(path, text);
  const { stagekit, instances } = isObject(document) ? document : ({} as Record<string, unknown>);
  checkVersion(path, stagekit);
  if (!Array.isArray(instances)) {
    throw new FormatError(`${path} has no list of "instances". Use another copy.`);
  }
  const known = modelsByName(models);
  const show = (at: number): string => `${path}, instance ${at + 1}`;
  const maker = new InstanceMaker(show);
  const advance = kit.meter('instances read', instances.length);
  const made = instances.map((entry: unknown, place) => {
    advance();
    if (!isEntry(entry)) throw new FormatError(`${show(place)} has the wrong shape. ${SHAPE}`);
    const model = known.get(entry.model);
    if (!model) throw new FormatError(`${show(place)}: ${unknownModel(entry.model, models)}.`);
    // What was parsed can be collected as the instances take its place.
    instances[place] = undefined;
    const values = entry.values as Record<string, unknown>;
    return maker.make({ model, id: entry.id, values, place });
  });
  maker.close();
  return made;
}
