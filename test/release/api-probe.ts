// Turns a released API report into modules that compile only if the current types satisfy it.
//
// Each released declaration is compared with its current namesake by itself. The exports that it
// mentions stand for the current ones, which have their own comparison. So a class with private
// fields can still be passed to a function, and an error names the export that changed.
import ts from 'typescript';

/** Types that only Stagekit makes values of, so they may gain required members. */
const ONLY_READ = new Set([
  ...['Conflict', 'MigrationData', 'Observer', 'Watched', 'Serializable', 'Model', 'ModelClass'],
  ...['Copied', 'IndexPlace', 'Rebuild', 'ImportResult', 'ImportIssue', 'Inference'],
  ...['AfterWrite', 'BeforeWrite', 'Write', 'Read', 'RuleContext', 'Listening', 'Server'],
  ...['Connection', 'HttpBackRepo', 'ConformanceTest', 'ServerLimits', 'Draft'],
]);

/** Types that only users make values of, so their members may accept more. */
const ONLY_WRITTEN = /Options$|^(Access|ModelAccess|Operators|Migration)$/;

const FOREIGN = `import type { Dialect, Kysely, RawBuilder } from 'kysely';
import type { JWTPayload } from 'jose';
import type { ReactElement, ReactNode } from 'react';`;

/** The compiler cannot compare types that are mapped over an unknown argument, so these are given. */
const SAMPLES = `import { model as sampleModel, t as sampleTypes } from '@stagekit/core';
const sampleFields = {
  text: sampleTypes.string(),
  when: sampleTypes.date().optional(),
  size: sampleTypes.object({ big: sampleTypes.bigint(), on: sampleTypes.boolean().default(true) }),
  next: sampleTypes.ref(() => SampleModel).optional(),
  many: sampleTypes.refs(() => SampleModel),
  back: sampleTypes.inverse(() => SampleModel, 'next'),
};
class SampleModel extends sampleModel('SampleModel', sampleFields, { timestamps: true }) {}`;

const SAMPLE_ARGUMENTS = {
  F: 'typeof sampleFields',
  Models: '{ SampleModel: typeof SampleModel }',
  N: "{ boolean: 'boolean'; bigint: 'bigint'; date: 'date'; json: 'json' }",
};

/**
 * The imports of a report's entry, and its sections. `values` has what each entry exported at run
 * time, since a class may be exported as a type only.
 */
export function parseReport(report, values) {
  // Two files may each have a type of one name, which only its parameters tell apart.
  const twice = /^## \(not exported\) (\w+)\n(?=[^#]*## \(not exported\) \1\n)/gm;
  const unambiguous = [...report.matchAll(twice)].reduce(
    (text, [, name]) => text.replace(new RegExp(`\\b${name}<`, 'g'), `${name}Of<`),
    report,
  );
  const [head, ...sections] = unambiguous.split(/^## /m);
  const imports = head.split('\n')[0].slice(2).split(', ');
  return {
    imports,
    sections: sections
      // That one is for `require`, and repeats the default export.
      .filter((section) => !section.startsWith('module.exports\n'))
      .map((section) => {
        const [title, ...lines] = section.split('\n');
        const path = title.replace('(not exported) ', '');
        const name = path === 'default' ? 'defaultExport' : path.split('.').at(-1);
        const isValue = values[imports[0]].includes(path);
        return { path, name, isExported: path === title, isValue, text: lines.join('\n') };
      }),
  };
}

const parse = (text) => ts.createSourceFile('report.ts', text, ts.ScriptTarget.Latest, true);
const generics = ({ typeParameters = [] }, print = (each) => each.getText()) =>
  typeParameters.length > 0 ? `<${typeParameters.map(print).join(', ')}>` : '';

/** The compiler lets a method narrow its parameters, but not a property that holds a function. */
function strictMembers({ members }) {
  const methods = new Map();
  const others = [];
  for (const member of members) {
    if (!ts.isMethodDeclaration(member) && !ts.isMethodSignature(member)) {
      others.push(member.getText());
      continue;
    }
    const modifiers = (member.modifiers ?? []).map((each) => `${each.getText()} `).join('');
    const key = `${modifiers}${member.name.getText()}${member.questionToken ? '?' : ''}`;
    const parameters = member.parameters.map((each) => each.getText()).join(', ');
    const type = `(${generics(member)}(${parameters}) => ${member.type.getText()})`;
    methods.set(key, [...(methods.get(key) ?? []), type]);
  }
  return [...others, ...[...methods].map(([key, types]) => `${key}: ${types.join(' & ')};`)];
}

/** A statement of the report as an ambient declaration, under `name` if one is given. */
function declare(node, name) {
  const text = node.getSourceFile().text;
  const own = node.name ?? node.declarationList.declarations[0].name;
  const start = `declare ${text.slice(node.getStart(), own.getStart())}${name || own.text}`;
  if (!ts.isClassDeclaration(node)) return start + text.slice(own.end, node.end);
  return `${start}${text.slice(own.end, node.members.pos)} ${strictMembers(node).join(' ')} }`;
}

function checksOf(node, { name, isValue }) {
  const released = `Released_${name}`;
  const open = node.typeParameters?.filter((each) => !SAMPLE_ARGUMENTS[each.name.text]);
  const parameters = generics({ typeParameters: open });
  const args = generics(node, ({ name }) => SAMPLE_ARGUMENTS[name.text] ?? name.text);
  const fits = (from, to) => `(${parameters}(value: ${from}): ${to} => value);`;
  const sameValue = `${name} satisfies typeof ${released};`;
  const [reads, writes] = [fits(name + args, released + args), fits(released + args, name + args)];

  if (ts.isClassDeclaration(node)) {
    if (!isValue) return [reads];
    const statics = `${name} satisfies Omit<typeof ${released}, 'prototype'>;`;
    const isMade = /^ {4}constructor/m.test(node.getText());
    const makes = `((...args: ConstructorParameters<typeof ${released}>) => new ${name}(...args));`;
    return [reads, statics, ...(isMade ? [makes] : [])];
  }
  if (ts.isFunctionDeclaration(node) || ts.isVariableStatement(node)) {
    return [/: unique symbol;/.test(node.getText()) ? `${name} satisfies symbol;` : sameValue];
  }
  // A union may gain members, as the error codes do.
  if (ts.isTypeAliasDeclaration(node) && ts.isUnionTypeNode(node.type)) return [writes];
  if (ONLY_READ.has(name)) return [reads];
  const keys = fits(`keyof ${released}${args}`, `keyof ${name}${args}`);
  return ONLY_WRITTEN.test(name) ? [writes, keys] : [reads, writes, keys];
}

/** Brings an export into scope under its bare name, which is how a report mentions it. */
function importOf({ name, path, isValue }, from) {
  if (!path.includes('.')) return `import { ${path} as ${name} } from '${from}';`;
  const owner = `import { ${path.split('.')[0]} as Around_${name} } from '${from}';`;
  return `${owner} ${isValue ? 'import' : 'type'} ${name} = Around_${name}.${name};`;
}

/** A module that imports each export of a parsed report from the root package. */
export function rootProbeOf({ imports, sections }) {
  const exported = sections.filter(({ isExported }) => isExported && imports[1]);
  return exported.map((section) => `${importOf(section, imports[1])}\n`).join('');
}

/** A module that compares each export of one of the parsed `reports` with its own package's. */
export function probeOf(report, reports) {
  const lines = [FOREIGN, SAMPLES];
  const hidden = report.sections.filter(({ isExported }) => !isExported);
  const named = new Set(hidden.map(({ name }) => name));
  const core = reports.find(({ imports }) => imports[0] === '@stagekit/core');
  const words = new Set(report.sections.flatMap(({ name, text }) => [name, ...text.match(/\w+/g)]));
  for (const { imports, sections } of [report, core, ...reports]) {
    for (const section of sections) {
      if (!section.isExported || named.has(section.name) || !words.has(section.name)) continue;
      named.add(section.name);
      lines.push(importOf(section, imports[0]));
    }
  }
  for (const section of report.sections) {
    const { name, isExported, text } = section;
    const { statements } = parse(text);
    lines.push(...statements.map((node) => declare(node, isExported && `Released_${name}`)));
    if (isExported) lines.push(...new Set(statements.flatMap((node) => checksOf(node, section))));
  }
  return `${lines.join('\n')}\n`;
}
