import { replaceFile } from '../files/replace-file.js';
import type { Format } from '../format.js';
import { readJson } from './read-json.js';
import { readJsonText } from './value-count.js';
import { writeJson } from './write-json.js';

/** One JSON document that lists the instances in their stored forms. */
export const jsonFormat: Format = {
  write: (path, snapshot) => replaceFile(path, writeJson(path, snapshot)),

  async read(path, models, { encoding }) {
    return readJson(path, await readJsonText(path, encoding), models);
  },
};
