import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type ImportOptions, importFile, inferModels } from '@stagekit/backup';
import { describe, modelOf, Stage, StageError, toRecord } from '@stagekit/core';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { withFlags } from '../advice.js';
import { createDatabase } from '../create-database.js';
import { databaseAt, isToBeMade } from '../database.js';
import { editStage } from '../edit-stage.js';
import { isLean } from '../installation.js';
import { loadModels } from '../load-models.js';
import { withStage } from '../open-stage.js';
import {
  branchOption,
  createOption,
  decimalOption,
  delimiterOption,
  encodingOption,
  wholeNumber,
} from '../options.js';
import { counted, type Output } from '../output.js';
import { changeLines, countsOf, summary } from '../show-changes.js';
import { repeatNotes } from './repeat-notes.js';

type Refs = Record<string, string | null>;

interface Flags extends ImportOptions {
  readonly out?: string;
  readonly models?: string;
  readonly db?: string;
  readonly branch?: string;
  readonly ref?: Refs;
  readonly dryRun?: boolean;
  readonly create?: boolean;
  readonly message?: string;
}

/** An import, with its paths settled. */
interface Job {
  readonly file: string;
  readonly folder: string;
  readonly models: string;
  readonly db: string;
  readonly branch: string | undefined;
  readonly message: string;
  readonly dryRun: boolean | undefined;
  readonly create: boolean | undefined;
  readonly options: ImportOptions;
}

const misuse = (message: string): StageError => new StageError('USAGE', message);
const noteLines = (notes: readonly string[]): string[] => notes.map((note) => `note: ${note}`);

function addRef(text: string, refs: Refs = {}): Refs {
  const [, column, table] = /^(.+)=(.*)$/.exec(text) ?? [];
  if (column) return { ...refs, [column]: table || null };
  throw new InvalidArgumentError('Write it as in Order.buyer=Customer.');
}

async function intoModels(job: Job, output: Output): Promise<void> {
  const { file, folder, branch, dryRun, create, message } = job;
  const project = await loadModels(job.models);
  const database = databaseAt(job);
  const run = async (stage: Stage): ReturnType<typeof importFile> => {
    output.progress(`Reading ${file}`);
    const result = await importFile(stage, file, job.options);
    return { ...result, notes: [...result.notes, ...repeatNotes(stage)] };
  };
  const edited = await editStage(
    { project, database, folder, branch, message, dryRun, create, run },
    output,
  );
  const { value, changes, revision, created } = edited;
  const notes = value.notes.map(withFlags);
  const counts = `${summary(countsOf(changes))}, ${value.unchanged.toLocaleString('en-US')} unchanged`;
  const commit = revision === null ? '' : `, as revision ${revision}`;
  output.result({ ...value, notes, revision, created, ...(dryRun && { changes }) }, [
    ...(dryRun ? changeLines(changes) : []),
    ...noteLines(notes),
    ...(created ? [`Created ${database.label}.`] : []),
    dryRun ? `Dry run: ${counts}.` : `Imported ${file}: ${counts}${commit}.`,
  ]);
}

async function intoNewModels(job: Job, refs: Refs | undefined, output: Output): Promise<void> {
  const { file, dryRun, message } = job;
  const database = databaseAt(job);
  if (!dryRun && existsSync(job.models)) {
    throw misuse(
      `${job.models} exists, and is never overwritten. Choose another --out, or import into ` +
        `those models with --models ${job.models}.`,
    );
  }
  if (!dryRun && existsSync(job.db)) {
    throw misuse(`${job.db} exists. Choose another --out or --db, or give its --models.`);
  }
  if (!dryRun && !(await isToBeMade(database, job.create)))
    throw misuse(`${database.label} holds a stage. Choose another --db, or give its --models.`);
  output.progress(`Reading ${file}`);
  const importFrom = isLean() ? '@stagekit/core' : 'stagekit';
  const inferred = await inferModels(file, { ...job.options, refs, importFrom });
  const { source, models, instances } = inferred;
  const fill = async (stage: Stage): Promise<Record<string, number>> => {
    output.progress(`Writing ${database.label}`);
    stage.replace(instances);
    await stage.commit({ message });
    return Object.fromEntries(Object.values(models).map((m) => [m.modelName, stage.count(m)]));
  };

  const project = { models, migrations: [] };
  const accompany = (): void => writeFileSync(job.models, source, { flag: 'wx' });
  const counts = await (dryRun
    ? withStage(Stage.open(models), fill)
    : createDatabase({ project, database, folder: job.folder, fill, accompany }));

  const lists = new Map(
    describe(models).map((m) => [m.name, m.fields.filter((f) => f.kind === 'refs')]),
  );
  let links = 0;
  for (const instance of instances) {
    for (const { name } of lists.get(modelOf(instance).modelName) ?? []) {
      links += (toRecord(instance).values[name] as string[]).length;
    }
  }
  const notes = inferred.notes.map(withFlags);
  const width = Math.max(...Object.keys(counts).map((name) => name.length));
  const total =
    counted(instances.length, 'instance') + (links ? ` and ${counted(links, 'list link')}` : '');
  const place = dryRun ? { source } : { models: job.models, db: database.label };
  output.result({ ...place, counts, instances: instances.length, links, notes }, [
    ...(dryRun ? [source] : []),
    ...Object.entries(counts).map(
      ([name, count]) => `${name.padEnd(width)} ${count.toLocaleString('en-US').padStart(9)}`,
    ),
    ...noteLines(notes),
    dryRun ? `Dry run: ${total}.` : `Wrote ${job.models}, and ${total} to ${database.label}.`,
  ]);
}

/** `stagekit import <file>` */
export function addImport(program: Command, output: Output): void {
  program
    .command('import')
    .description('make models and a database from a file, or add its rows to your models')
    .argument('<file>', 'a SQLite database, or a JSON, CSV or xlsx file')
    .option('--out <dir>', 'the folder for a new models.ts and stage.db')
    .option('--models <file>', 'import into these models (default without --out: any models.ts)')
    .option('--db <location>', 'the database (default: stage.db, in --out)')
    .addOption(branchOption('write'))
    .option('--model <name>', 'the model that the rows go into')
    .option(
      '--key <fields>',
      'id, or the unique fields by which rows update instances, as team,number',
    )
    .option('--ref <column=table>', 'make a column a ref, or with no table keep it plain', addRef)
    .option('--sheet <name>', 'the one sheet, table or list to read')
    .option('--ignore <column>', 'leave a column out', (name, all: string[] = []) => [...all, name])
    .option('--header-row <number>', 'the row that names the columns', wholeNumber)
    .addOption(delimiterOption())
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2025').choices(['dmy', 'mdy']))
    .addOption(decimalOption())
    .addOption(encodingOption())
    .addOption(createOption())
    .option('--dry-run', 'show the models or the changes, and write nothing')
    .option('-m, --message <text>', 'the message of the commit')
    .action(async (file: string, flags: Flags) => {
      const { out, models, db, branch, ref, dryRun, create, message, ...options } = flags;
      const folder = out ?? '.';
      const job: Job = {
        file,
        folder,
        models: models ?? join(folder, 'models.ts'),
        db: db ?? join(folder, 'stage.db'),
        branch,
        message: message ?? `Import ${basename(file)}`,
        dryRun,
        create,
        options,
      };
      if (models !== undefined || (out === undefined && existsSync(job.models))) {
        if (ref) throw misuse('--ref is for new models. Give --out, or declare a t.ref.');
        await intoModels(job, output);
      } else if ([options.model, options.key, branch].some((flag) => flag !== undefined)) {
        throw misuse(
          '--model, --key and --branch are for models that exist. Name them with --models.',
        );
      } else await intoNewModels(job, ref, output);
    });
}
