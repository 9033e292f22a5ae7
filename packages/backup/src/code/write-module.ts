import {
  describe,
  type InstanceRecord,
  backRepoKit as kit,
  type ModelClass,
  ValidationError,
} from '@stagekit/core';
import type { Contents, Models } from '../format.js';
import type { MarshalOptions } from '../options.js';
import { importLines, localNames } from './imports.js';
import { objectLiteral, stringLiteral } from './literals.js';
import { checkValueCount } from './source.js';
import { propertiesWriter, type Writer } from './write-value.js';

const CHUNK_LENGTH = 1 << 18;

/** Whether a `t.refs` is empty when left out. It may have been given another default. */
function startsEmpty(model: ModelClass, field: string): boolean {
  try {
    return JSON.stringify(model.fields[field]?.encode(undefined)) === '[]';
  } catch (error) {
    if (error instanceof ValidationError) return false;
    throw error;
  }
}

function instanceWriters(models: Models, typed: boolean): Map<string, Writer<InstanceRecord>> {
  const names = localNames(models);
  const classes = new Map(Object.values(models).map((model) => [model.modelName, model]));
  const writers = new Map<string, Writer<InstanceRecord>>();
  for (const { name, fields } of describe(models)) {
    const self = names.get(name) as string;
    const emptyByDefault = fields.filter(
      (field) => field.kind === 'refs' && startsEmpty(classes.get(name) as ModelClass, field.name),
    );
    const write = propertiesWriter(fields, { self, names, typed }, emptyByDefault);
    writers.set(name, ({ id, values }) => {
      return `new ${self}(${objectLiteral([`id: ${stringLiteral(id)}`, ...write(values)])})`;
    });
  }
  return writers;
}

/** The source of a code backup, in pieces. */
export function* writeModule(
  { models, records }: Contents,
  options: MarshalOptions,
): Generator<string> {
  const used = new Set<string>();
  let total = 0;
  for (const record of records) {
    used.add(record.model);
    total++;
  }
  const imports = importLines(models, used, options.models);
  if (used.size === 0) {
    yield 'export default () => [];\n';
    return;
  }
  const writers = instanceWriters(models, options.language !== 'js');
  let chunk = `${imports}\nexport default () => [\n`;
  const advance = kit.meter('instances written', total);
  for (const record of records) {
    advance();
    const line = `  ${writers.get(record.model)?.(record)},\n`;
    checkValueCount(line, () => `${record.model} ${JSON.stringify(record.id)}`);
    chunk += line;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}];\n`;
}
