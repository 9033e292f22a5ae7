import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test.each([
  ['models, selectors and queries', 'types.fixture.ts'],
  ['paths', 'paths.fixture.ts'],
])('%s have exact types, and mistakes fail to compile', (_what, fixture) => {
  const { config } = ts.readConfigFile(path('../../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, path('../../..'));
  const program = ts.createProgram([path(fixture)], options);
  const file = program.getSourceFile(path(fixture));
  const errors = program.getSemanticDiagnostics(file).map(({ start, messageText }) => {
    const { line } = file.getLineAndCharacterOfPosition(start);
    return `${file.text.split('\n')[line]}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  });
  expect(errors).toEqual([]);
});
