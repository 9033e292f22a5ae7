import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { typeErrors, writeFiles } from '../../scripts/lib/consumer.js';
import { run } from '../../scripts/lib/run.js';
import { packages } from '../../scripts/lib/workspace.js';
import { userProject } from '../support/user-project.js';
import { parseReport, probeOf, rootProbeOf } from './api-probe.js';
import { releases } from './releases.js';

/** A project that has the root package and each separate one. */
function project() {
  const folder = userProject();
  for (const { path, manifest } of packages()) {
    // Through a link, a package would look for the others in the repository.
    for (const part of ['package.json', 'dist']) {
      const copy = join(folder, 'node_modules', manifest.name, part);
      cpSync(join(path, part), copy, { recursive: true });
    }
  }
  return folder;
}

/** The compiler's errors, each with the line that it is about. */
function errorsIn(files) {
  const folder = project();
  writeFiles(folder, files);
  return typeErrors(folder, Object.keys(files), { types: ['node'], skipLibCheck: true }).replace(
    /^(\S+\.ts)\((\d+),\d+\)/gm,
    (_, file, line) => `\n${file}: ${files[file]?.split('\n')[line - 1].slice(0, 200)}\n`,
  );
}

for (const release of releases) {
  const texts = readdirSync(release.path('frozen/api')).map((name) =>
    readFileSync(release.path(`frozen/api/${name}`), 'utf8'),
  );
  const values = JSON.parse(readFileSync(release.path('frozen/values.json'), 'utf8'));
  const reports = texts.map((text) => parseReport(text, values));

  test(`every value that ${release.version} exported is still exported`, () => {
    const wanted = reports.flatMap(({ imports }) =>
      values[imports[0]].flatMap((path) => imports.map((from) => [from, path])),
    );
    const folder = project();
    writeFiles(folder, {
      'missing.js': `for (const [from, path] of ${JSON.stringify(wanted)}) {
        const [entry, [name, member]] = [await import(from), path.split('.')];
        const found = entry[path] ?? entry[name]?.[member];
        if (found === undefined) console.log(path, 'of', from);
      }`,
    });
    expect(wanted).toContainEqual(['stagekit', 'backRepoKit.Upgrade']);
    expect(run(process.execPath, ['missing.js'], { cwd: folder, stdio: 'pipe' })).toBe('');
  });

  test(`the types of ${release.version} are still satisfied`, () => {
    const files = { 'back-repos.ts': readFileSync(release.path('program/back-repos.ts'), 'utf8') };
    for (const report of reports) {
      const name = report.imports[0].replace('@stagekit/', '').replace('/', '-');
      files[`${name}.ts`] = probeOf(report, reports);
      files[`${name}-in-root.ts`] = rootProbeOf(report);
    }
    expect(errorsIn(files)).toBe('');
  });
}
