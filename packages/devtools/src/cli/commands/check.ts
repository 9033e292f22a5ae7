import type { RestoreOptions } from '@stagekit/backup';
import {
  countChanges,
  describe,
  fromStored,
  backRepoKit as kit,
  Stage,
  StageError,
  toRecord,
} from '@stagekit/core';
import type { Command } from 'commander';
import { withFlags } from '../advice.js';
import { restoreFrom } from '../backup-files.js';
import { type Database, databaseAt, noDatabase } from '../database.js';
import { loadModels, type Project } from '../load-models.js';
import { openToRead, planOf, withStage } from '../open-stage.js';
import {
  dbOption,
  decimalOption,
  delimiterOption,
  encodingOption,
  modelsOption,
  type StageOptions,
} from '../options.js';
import { counted, type Output } from '../output.js';
import { rehearseCommit } from '../rehearse.js';
import { applyRules, type Finding } from '../rules.js';
import { countsOf, summary } from '../show-changes.js';

interface Options extends StageOptions, RestoreOptions {
  readonly backup?: string;
  readonly strict?: boolean;
}

const error = (rule: string, message: string): Finding => ({ level: 'error', rule, message });
const warning = (rule: string, message: string): Finding => ({ level: 'warning', rule, message });

function refusal(rule: string, cause: unknown): Finding {
  if (cause instanceof StageError) return error(rule, withFlags(cause.message));
  throw cause;
}

/** Opening trusts what is stored, so a `check` that was tightened since has not seen it. */
function checkData(stage: Stage): Finding[] {
  const findings: Finding[] = [];
  for (const model of Object.values(stage.models)) {
    const advance = kit.meter(`instances of ${model.modelName} checked`, stage.count(model));
    for (const instance of stage.all(model)) {
      advance();
      try {
        fromStored(model, instance.id, toRecord(instance).values);
      } catch (cause) {
        findings.push(refusal('data', cause));
      }
    }
  }
  return findings;
}

/** Without a database there is nothing to compare with, and the backup need only restore. */
async function checkBackup(
  stage: Stage,
  { backup, encoding, delimiter, decimal }: Options,
  goal: 'current' | 'valid',
): Promise<Finding[]> {
  if (backup === undefined) return [];
  try {
    await restoreFrom(stage, backup, { encoding, delimiter, decimal });
    await rehearseCommit(stage);
  } catch (cause) {
    return [refusal('backup', cause)];
  }
  const changes = stage.status();
  if (goal === 'valid' || countChanges(changes) === 0) return [];
  const difference = `Restoring it would leave ${summary(countsOf(changes))}`;
  const advice = 'Run `stagekit backup` to replace it, or `stagekit restore` to keep its edits';
  return [error('backup', `${backup} is not current. ${difference}. ${advice}.`)];
}

async function checkDatabase(
  project: Project,
  database: Database,
  options: Options,
  output: Output,
): Promise<Finding[]> {
  const { steps, problems, isEarlier } = await planOf(project, database);
  if (steps.length + problems.length > 0 || isEarlier) {
    const unchecked = `${options.backup} cannot be compared until ${database.label} is migrated.`;
    return [
      ...steps.map((step) => warning('migration', `Still to do in ${database.label}: ${step}`)),
      ...(isEarlier
        ? [warning('migration', `${database.label} has later models than these.`)]
        : []),
      ...problems.map((problem) => error('migration', withFlags(problem))),
      ...(options.backup === undefined ? [] : [error('backup', unchecked)]),
    ];
  }
  return withStage(openToRead(project, database, output), async (stage) => {
    output.progress('Checking the data');
    return [...checkData(stage), ...(await checkBackup(stage, options, 'current'))];
  });
}

async function checkWithoutDatabase(project: Project, options: Options): Promise<Finding[]> {
  if (options.backup === undefined) return [];
  const uncompared = `There is no ${options.db} to compare ${options.backup} with.`;
  const opening = Stage.open(project.models);
  const findings = await withStage(opening, (stage) => checkBackup(stage, options, 'valid'));
  return [...findings, warning('backup', uncompared)];
}

/** `stagekit check` */
export function addCheck(program: Command, output: Output): void {
  program
    .command('check')
    .description('look for faults in the models, the data and a backup')
    .option('--backup <path>', 'fail unless this backup equals the database')
    .option('--strict', 'fail on warnings too')
    .addOption(encodingOption())
    .addOption(delimiterOption())
    .addOption(decimalOption())
    .addOption(modelsOption())
    .addOption(dbOption())
    .action(async (options: Options, command: Command) => {
      const project = await loadModels(options.models);
      const database = databaseAt(options);
      if (database.isMissing && command.getOptionValueSource('db') !== 'default')
        throw noDatabase(database);
      const findings = applyRules(describe(project.models), project.models.rules).concat(
        database.isMissing
          ? await checkWithoutDatabase(project, options)
          : await checkDatabase(project, database, options, output),
      );
      const errors = findings.filter(({ level }) => level === 'error').length;
      const warnings = findings.length - errors;
      if (errors > 0 || (options.strict && warnings > 0)) output.exitCode = 1;
      const checked = [options.models, !database.isMissing && database.label, options.backup];
      output.result({ errors, warnings, findings }, [
        ...findings.map(({ level, rule, message }) => `${level}: ${message} [${rule}]`),
        `Checked ${checked.filter(Boolean).join(', ')}: ` +
          `${counted(errors, 'error')}, ${counted(warnings, 'warning')}.`,
      ]);
    });
}
