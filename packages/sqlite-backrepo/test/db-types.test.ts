import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

test('backRepo.db is typed from the models', () => {
  const fixture = fileURLToPath(new URL('db-types.fixture.ts', import.meta.url));
  const config = ts.findConfigFile(process.cwd(), ts.sys.fileExists);
  const { options } = ts.getParsedCommandLineOfConfigFile(config, {}, ts.sys);
  const program = ts.createProgram([fixture], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(fixture));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText))).toEqual([]);
});
