import { describe, Stage, StageError } from '@stagekit/core';
import { type Command, Option } from 'commander';
import { loadModels, type Project } from '../load-models.js';
import { mermaidLines } from '../mermaid.js';
import { withStage } from '../open-stage.js';
import { modelsOption } from '../options.js';
import type { Output } from '../output.js';

interface Options {
  readonly format: 'json-schema' | 'openapi' | 'mermaid';
  readonly model?: string;
  readonly models: string;
}

/** A lean install has only the packages that its user chose. */
function needed<T>(loading: Promise<T>, name: string): Promise<T> {
  return loading.catch((cause: NodeJS.ErrnoException) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new StageError('USAGE', `This format needs the package ${name}. Install it.`, { cause });
  });
}

async function jsonSchema({ models }: Project, only: string | undefined): Promise<object> {
  const { toJsonSchema } = await needed(import('@stagekit/json-schema'), '@stagekit/json-schema');
  const all = describe(models);
  if (only !== undefined) {
    const model = all.find(({ name }) => name === only);
    if (model) return toJsonSchema(model);
    const names = all.map(({ name }) => name).join(', ');
    throw new StageError('USAGE', `There is no model "${only}". Choose from ${names}.`);
  }
  const schemas = all.map((model) => {
    const { $schema, ...schema } = toJsonSchema(model);
    return { $schema, entry: [model.name, schema] };
  });
  const $defs = Object.fromEntries(schemas.map(({ entry }) => entry));
  return { $schema: schemas[0]?.$schema, $defs };
}

/** The document that a server of these models gives. Its handler is called, and nothing listens. */
async function openApi({ models }: Project): Promise<object> {
  const { createServer } = await needed(import('@stagekit/server'), '@stagekit/server');
  return withStage(Stage.open(models), async (stage) => {
    const server = createServer(stage);
    try {
      const response = await server(new Request('http://localhost/api/openapi.json'));
      if (!response.ok) throw new StageError('SCHEMA', await response.text());
      return await response.json();
    } finally {
      server.close();
    }
  });
}

/** `stagekit schema` */
export function addSchema(program: Command, output: Output): void {
  program
    .command('schema')
    .description('print the models as JSON Schema, OpenAPI or a Mermaid diagram')
    .addOption(
      new Option('-f, --format <name>', 'what to print')
        .choices(['json-schema', 'openapi', 'mermaid'])
        .default('json-schema'),
    )
    .option('--model <name>', 'the JSON Schema of one model')
    .addOption(modelsOption())
    .action(async ({ format, model, models }: Options) => {
      if (model !== undefined && format !== 'json-schema') {
        throw new StageError('USAGE', '--model is only for --format json-schema.');
      }
      const project = await loadModels(models);
      if (format === 'mermaid') {
        const lines = mermaidLines(describe(project.models));
        output.result({ mermaid: lines.join('\n') }, lines);
        return;
      }
      const document = await (format === 'openapi' ? openApi(project) : jsonSchema(project, model));
      output.result(document, [JSON.stringify(document, null, 2)]);
    });
}
