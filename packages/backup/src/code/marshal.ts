import { type Stage, StageError } from '@stagekit/core';
import { checkSize } from '../files/read-file.js';
import { checkOptions, checkStage, type MarshalOptions } from '../options.js';
import { takeSnapshot } from '../snapshot.js';
import { readModule } from './read-module.js';
import { Source } from './source.js';
import { writeModule } from './write-module.js';

/** The stage as the source of a module, with a line for each instance in insertion order. */
export function marshal(stage: Stage, options: MarshalOptions = {}): string {
  checkStage('marshal', stage);
  checkOptions('marshal', options);
  let source = '';
  for (const chunk of writeModule(takeSnapshot(stage, options), options)) {
    checkSize('The backup', source.length + chunk.length);
    source += chunk;
  }
  return source;
}

/**
 * Makes the stage equal to the source of a code backup, as uncommitted changes, or throws and
 * changes nothing. The source is parsed and never run.
 */
export function unmarshal(stage: Stage, source: string): void {
  checkStage('unmarshal', stage);
  if (typeof source !== 'string') {
    throw new StageError('USAGE', 'unmarshal takes source text. To read a file, use restore.');
  }
  checkSize('The source', source.length);
  stage.replace(readModule(new Source('<source>', source.replace(/^\ufeff/, '')), stage.models));
}
