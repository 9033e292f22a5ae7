import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The TypeScript language service over some files, under `--strict`, as an editor runs it. */
export function compiler(files) {
  const options = {
    strict: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    types: [],
    paths: { stagekit: [`${root}packages/core/src/index.ts`] },
  };
  let edits = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getScriptFileNames: () => files,
    getScriptVersion: (file) => String(files.includes(file) ? edits : 0),
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });

  return {
    errors: () =>
      files
        .flatMap((file) => [
          ...service.getSyntacticDiagnostics(file),
          ...service.getSemanticDiagnostics(file),
        ])
        .map(({ file, start, messageText }) => {
          const message = ts.flattenDiagnosticMessageText(messageText, '\n');
          return `${file.fileName}: ${file.text.slice(start, start + 200)}\n${message}`;
        }),

    /** Renames the symbol at the first occurrence of `at` in `file`, and saves every file. */
    rename(file, at, name) {
      const position = readFileSync(file, 'utf8').indexOf(at);
      const places = service.findRenameLocations(file, position, false, false, {
        providePrefixAndSuffixTextForRename: true,
      });
      for (const place of places.toSorted((a, b) => b.textSpan.start - a.textSpan.start)) {
        const { fileName, textSpan, prefixText = '', suffixText = '' } = place;
        if (!files.includes(fileName)) throw new Error(`The rename reaches ${fileName}.`);
        const text = readFileSync(fileName, 'utf8');
        const rest = text.slice(textSpan.start + textSpan.length);
        writeFileSync(
          fileName,
          text.slice(0, textSpan.start) + prefixText + name + suffixText + rest,
        );
      }
      edits++;
    },
  };
}
