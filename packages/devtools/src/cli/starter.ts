import { dirname, join, relative, resolve, sep } from 'node:path';
import { installation, isLean } from './installation.js';

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** The source files of a new project, by name. */
export function starterCode(): Record<string, string> {
  const core = isLean() ? '@stagekit/core' : 'stagekit';
  const sqlite = isLean() ? '@stagekit/sqlite-backrepo' : 'stagekit/sqlite';
  return {
    'models.ts': `import { type Migration, model, t } from '${core}';

export class Project extends model(
  'Project',
  {
    name: t.string({ minLength: 1 }).unique(),
    tasks: t.inverse(() => Task, 'project'),
  },
  { label: 'name' },
) {}

export class Task extends model(
  'Task',
  {
    title: t.string({ minLength: 1 }),
    done: t.boolean().default(false),
    project: t.ref(() => Project, { onDelete: 'cascade' }),
  },
  { label: 'title', timestamps: true },
) {}

/** Changes to stored data that the models cannot imply. \`stagekit migrate\` says what to write. */
export const migrations: Migration[] = [];
`,
    'main.ts': `import { Stage } from '${core}';
import { sqlite } from '${sqlite}';
import * as models from './models.js';
import { Project, Task } from './models.js';

async function main(): Promise<void> {
  const { migrations } = models;
  const stage = await Stage.open(models, { backRepo: sqlite('stage.db'), migrations });
  stage.on('change', 'Task.done', (event) => console.log(\`Finished \${event.instance.title}\`));

  const project = stage.find(Project, { name: 'Home' }) ?? stage.add(new Project({ name: 'Home' }));
  for (const task of project.tasks) task.done = true;
  const task = stage.add(new Task({ title: \`Task \${project.tasks.length + 1}\`, project }));

  await stage.commit({ message: \`Add \${task.title}\` });
  console.log(\`Added \${task.title} in revision \${stage.revision}. Run this again to finish it.\`);
  await stage.close();
}

main();
`,
  };
}

/** Stagekit is in no registry, so a new project depends on the copy that made it. */
function ownPackages(dir: string): Record<string, string> {
  const { folder } = installation();
  const link = (to: string): string => `file:${relative(resolve(dir), to).replaceAll(sep, '/')}`;
  if (!isLean()) return { stagekit: link(folder) };
  const parts = ['core', 'devtools', 'sqlite-backrepo'];
  return Object.fromEntries(
    parts.map((part) => [`@stagekit/${part}`, link(join(dirname(folder), part))]),
  );
}

/** The files that make a folder a package of its own, by name. */
export function starterSettings(dir: string): Record<string, string> {
  return {
    'package.json': json({
      private: true,
      type: 'module',
      scripts: { start: 'tsx main.ts', check: 'tsc && stagekit check' },
      dependencies: ownPackages(dir),
      devDependencies: { tsx: '^4.20.0', typescript: '^5.9.0' },
    }),
    'tsconfig.json': json({
      compilerOptions: { target: 'ES2022', module: 'NodeNext', strict: true, noEmit: true },
    }),
    '.gitignore': 'node_modules\nstage.db*\n',
  };
}
