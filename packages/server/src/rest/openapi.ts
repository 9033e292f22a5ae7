import type { FieldDescription, TypeDescription } from '@stagekit/core';
import { toJsonSchema } from '@stagekit/json-schema';
import { Permit } from '../guards/access.js';
import { type Status, titleOf } from '../problems.js';
import type { Call } from '../service.js';
import { DEFAULT_PAGE, ID_FIELD, LIST_PARAMETERS, nameFor, operatorsOf } from './filters.js';
import { isTimestamp } from './input.js';

type Part = Record<string, unknown>;

const TEXT = { type: 'string' };
const COUNT = { type: 'integer', minimum: 0 };
const WRITE_FAILURES: Status[] = [400, 409, 413, 415, 422];

const objectOf = (properties: Part, required = Object.keys(properties)): Part => ({
  type: 'object',
  properties,
  required,
});

const PROBLEM = objectOf(
  {
    title: TEXT,
    status: { type: 'integer' },
    detail: TEXT,
    code: TEXT,
    issues: { type: 'array', items: objectOf({ path: TEXT, message: TEXT }) },
    places: { type: 'array', items: objectOf({ model: TEXT, id: TEXT, path: TEXT }) },
    conflicts: { type: 'array', items: objectOf({ model: TEXT, id: TEXT, path: TEXT }) },
  },
  ['title', 'status', 'detail', 'code'],
);

/** The OpenAPI 3.1 document of the REST routes, with the models and fields that the caller can use. */
export function openApi(call: Call): Part {
  const { models, options, prefix } = call.service;
  const paths: Part = {};
  const schemas: Part = { 'Stagekit.Problem': PROBLEM };
  for (const model of models.values()) {
    const permit = new Permit(call, model);
    const actions = ['read', 'create', 'update', 'delete'] as const;
    if (!actions.some((action) => permit.couldAllow(action))) continue;
    Object.assign(schemas, schemasOf(permit));
    Object.assign(paths, pathsOf(permit));
  }
  const securitySchemes = options.auth && { bearer: { type: 'http', scheme: 'bearer' } };
  return {
    openapi: '3.1.0',
    info: options.info ?? { title: 'Stagekit API', version: '1.0.0' },
    servers: [{ url: prefix }],
    security: options.auth && [{ bearer: [] }, {}],
    paths,
    components: { schemas, securitySchemes },
  };
}

/** Component names are ASCII. The escapes keep distinct names distinct. */
function componentName({ model }: Permit): string {
  return model.name.replace(/\W/g, (char) => `-${char.charCodeAt(0).toString(16)}-`);
}

function schemasOf(permit: Permit): Part {
  const { description } = permit.model;
  const visible = description.fields.filter(({ name }) => !permit.hidden.has(name));
  const schema = (fields: FieldDescription[], io: 'input' | 'output'): Part => {
    const { $schema: _, ...rest } = toJsonSchema({ ...description, fields }, { io });
    return rest;
  };
  // Client generators take a property with a default for one that must be sent.
  const given = visible.map(({ default: _, ...field }): FieldDescription => {
    const { name } = field;
    const isServers = permit.locked.has(name) || isTimestamp(permit, name) || name === permit.owner;
    return isServers ? { ...field, hasDefault: true } : field;
  });
  const name = componentName(permit);
  return {
    [name]: schema(visible, 'output'),
    [`${name}.Input`]: schema(given, 'input'),
    [`${name}.Patch`]: { ...schema(given, 'input'), required: [] },
  };
}

const refTo = (name: string): Part => ({ $ref: `#/components/schemas/${name}` });
const json = (schema: Part): Part => ({ 'application/json': { schema } });
const header = (name: string): Part => ({ name, in: 'header', schema: TEXT });

function pathsOf(permit: Permit): Part {
  const { name } = permit.model;
  const component = componentName(permit);
  const one = (description: string): Part => ({
    description,
    headers: { ETag: { schema: TEXT } },
    content: json(refTo(component)),
  });
  const operation = (verb: string, responses: Part, failures: Status[], more: Part): Part => {
    const content = { 'application/problem+json': { schema: refTo('Stagekit.Problem') } };
    const statuses: Status[] = [401, 403, ...failures];
    const problems = statuses.map((status) => [status, { description: titleOf(status), content }]);
    return {
      operationId: verb.toLowerCase() + component,
      summary: `${verb} ${name}`,
      tags: [name],
      ...more,
      responses: { ...responses, ...Object.fromEntries(problems) },
    };
  };
  const body = (kind: string, ...headers: string[]): Part => ({
    parameters: headers.map(header),
    requestBody: { required: true, content: json(refTo(`${component}.${kind}`)) },
  });
  const items = { type: 'array', items: refTo(component) };
  const page = json(objectOf({ items, total: COUNT, offset: COUNT, limit: COUNT }));
  const editFailures: Status[] = [...WRITE_FAILURES, 404, 412];
  const writable = (operations: Part): Part =>
    permit.call.service.options.readOnly ? {} : operations;
  const path = `/${encodeURIComponent(name)}`;
  return {
    [path]: {
      get: operation('List', { 200: { description: 'One page', content: page } }, [400], {
        parameters: listParameters(permit),
      }),
      ...writable({
        post: operation('Create', { 201: one('Created') }, WRITE_FAILURES, body('Input')),
      }),
    },
    [`${path}/{id}`]: {
      parameters: [{ name: 'id', in: 'path', required: true, schema: TEXT }],
      get: operation(
        'Get',
        { 200: one('Found'), 304: { description: 'Not modified' } },
        [404, 412],
        {
          parameters: [header('If-Match'), header('If-None-Match')],
        },
      ),
      ...writable({
        patch: operation(
          'Update',
          { 200: one('Updated') },
          editFailures,
          body('Patch', 'If-Match'),
        ),
        put: operation(
          'Replace',
          { 200: one('Replaced'), 201: one('Created') },
          editFailures,
          body('Input', 'If-Match', 'If-None-Match'),
        ),
        delete: operation('Delete', { 204: { description: 'Deleted' } }, [404, 409, 412], {
          parameters: [header('If-Match')],
        }),
      }),
    },
  };
}

function operandSchema({ kind, values }: TypeDescription): Part {
  if (kind === 'int' || kind === 'number' || kind === 'duration') return { type: 'number' };
  if (kind === 'boolean') return { type: 'boolean' };
  if (kind === 'day') return { ...TEXT, format: 'date' };
  return values ? { enum: values } : TEXT;
}

function listParameters(permit: Permit): Part[] {
  const { model, hidden, call } = permit;
  const query = (name: string, schema: Part, description?: string): Part => ({
    name,
    in: 'query',
    description,
    schema,
  });
  const fields = [ID_FIELD, ...model.description.fields].filter(({ name }) => !hidden.has(name));
  const filters = fields.flatMap((field) =>
    operatorsOf(field).map((operator) => {
      const isBare = operator === 'eq' && !LIST_PARAMETERS.includes(field.name);
      const schema = operandSchema(
        operator === 'null' ? { kind: 'boolean' } : (field.item ?? field),
      );
      const isList = operator === 'in' || operator === 'notIn';
      const name = isBare ? field.name : `${field.name}[${operator}]`;
      return query(name, isList ? { type: 'array', items: schema } : schema);
    }),
  );
  return [
    query('q', TEXT, 'Words that must each be in a string field, in any case.'),
    query(nameFor(permit, 'where'), TEXT, 'A condition as JSON, with paths, $or, $and and $not.'),
    query('sort', TEXT, 'Fields or paths, separated by commas. A leading - sorts downwards.'),
    query(
      nameFor(permit, 'locale'),
      TEXT,
      'The language in whose order text is sorted, such as sv.',
    ),
    query('offset', COUNT),
    query('limit', COUNT, `${DEFAULT_PAGE} by default, and at most ${call.service.limits.page}.`),
    ...filters,
  ];
}
