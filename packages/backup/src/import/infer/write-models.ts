import { boundMessage, type ModelDraft, optionsOf, type TypeDraft } from './draft.js';

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const WIDTH = 100;
const CLOCKS = { now: '() => new Date()', today: '() => new Date().toISOString().slice(0, 10)' };

function literal(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    return `{ ${Object.entries(value)
      .map(([key, part]) => `${key}: ${literal(part)}`)
      .join(', ')} }`;
  }
  const json = JSON.stringify(value);
  if (typeof value !== 'string' || value.includes("'")) return json;
  return `'${json.slice(1, -1).replaceAll('\\"', '"')}'`;
}

function members(fields: Iterable<readonly [string, TypeDraft]>, indent: string): string {
  const inner = `${indent}  `;
  const lines = [...fields].map(([name, type]) => {
    const key = IDENTIFIER.test(name) ? name : literal(name);
    return `${inner}${key}: ${typeCode(type, inner)},\n`;
  });
  return lines.length > 0 ? `{\n${lines.join('')}${indent}}` : '{}';
}

function typeCode(type: TypeDraft, indent: string): string {
  const { kind, target, of, fields, item, fallback, index, label } = type;
  const { options = {}, choices, strictBounds = [] } = type;
  const amount = kind === 'decimal' ? 'Number(value)' : 'value';
  const parameters = [
    target && `() => ${target.className}`,
    of && literal(of),
    fields && members(fields, indent),
    item && typeCode(item, indent),
    choices && literal(choices),
    Object.keys(options).length > 0 && literal(options),
  ];
  const calls = [
    `.${kind}(${parameters.filter(Boolean).join(', ')})`,
    ...strictBounds.map(
      (bound) =>
        `.check((value) => ${amount} ${bound.is} ${bound.than} || ${literal(boundMessage(bound))})`,
    ),
    type.optional && '.optional()',
    fallback &&
      `.default(${typeof fallback === 'string' ? CLOCKS[fallback] : literal(fallback.value)})`,
    index &&
      (index === 'unique'
        ? `.unique(${type.ignoreCase ? '{ ignoreCase: true }' : ''})`
        : '.index()'),
    label !== undefined && `.meta({ label: ${literal(label)} })`,
  ].filter(Boolean);
  const code = `t${calls.join('')}`;
  const fits = code.includes('\n') || calls.length < 3 || indent.length + code.length < WIDTH - 16;
  return fits ? code : ['t', ...calls].join(`\n${indent}  `);
}

function classCode(draft: ModelDraft): string {
  const fields = [...draft.fields].map(([name, { type }]) => [name, type] as const);
  const start = `export class ${draft.className} extends model(`;
  const options = optionsOf(draft);
  if (Object.keys(options).length === 0)
    return `${start}${literal(draft.name)}, ${members(fields, '')}) {}\n`;
  const parameters = [literal(draft.name), members(fields, '  '), literal(options)];
  return `${start}\n${parameters.map((parameter) => `  ${parameter},\n`).join('')}) {}\n`;
}

/** The text of a module that declares these models. */
export function writeModels(drafts: readonly ModelDraft[], importFrom: string): string {
  const names = drafts.some(({ fields }) => fields.size > 0) ? 'model, t' : 'model';
  return [`import { ${names} } from ${literal(importFrom)};\n`, ...drafts.map(classCode)].join(
    '\n',
  );
}
