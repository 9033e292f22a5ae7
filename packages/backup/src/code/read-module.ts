import type { Node } from '@babel/types';
import { type Instance, backRepoKit as kit } from '@stagekit/core';
import type { Models } from '../format.js';
import { IdLedger } from '../id-ledger.js';
import { checkVersion } from '../stored/version.js';
import { bare } from './outline.js';
import { parseModule } from './parse-module.js';
import { Scope } from './scope.js';
import type { Source } from './source.js';
import { ValueReader } from './value-reader.js';

/** Format 1 has no mark. Any later one starts with this comment, so that it is never misread. */
const FORMAT_MARK = /^\s*\/\/ stagekit-format: (\d+)/;

/** The instances that the module's exported function would return, without running it. */
export function readModule(source: Source, models: Models): Instance[] {
  checkVersion(source.name, Number(FORMAT_MARK.exec(source.text)?.[1] ?? 1));
  const { declarations, items } = parseModule(source);
  const scope = new Scope(source, models, declarations);
  const ids = new IdLedger((offset: number) => source.place(offset));
  const reader = new ValueReader(source, scope, ids);
  const classes = new Set<unknown>(Object.values(models));

  const makesInstance = (item: Node): boolean => {
    const binding = scope.resolve(item);
    return bare(binding?.kind === 'constant' ? binding.value : item).type === 'NewExpression';
  };

  const instances: Instance[] = [];
  const advance = kit.meter('instances read');
  for (const item of items) {
    advance();
    const value = reader.read(item) as Instance;
    if (!makesInstance(item) || !classes.has(value.constructor)) {
      source.refuse(item, 'is not an instance. Write new Model({ … }).');
    }
    instances.push(value);
  }
  reader.checkUnusedConstants();
  ids.close();
  return instances;
}
