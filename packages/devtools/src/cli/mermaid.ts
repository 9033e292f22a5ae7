import type { FieldDescription, ModelDescription } from '@stagekit/core';

/** Mermaid has no escapes in quoted text but its own entities. */
function quoted(text: string): string {
  return `"${text.replace(/["#%\\<>&`\p{Cc}]/gu, (sign) => `#${sign.codePointAt(0)};`)}"`;
}

function attribute(field: FieldDescription, model: ModelDescription): string {
  const { name, kind, unique, ignoreCase, optional, target } = field;
  const among = (lists: ModelDescription['unique'] = []): string[] =>
    lists.filter((names) => names.includes(name)).map((names) => names.join(' + '));
  const together = among(model.unique);
  // These three are Mermaid's words for keys.
  const word = name.replace(/[^\p{L}\p{N}_]/gu, '_').replace(/^(?=\p{N}|(pk|fk|uk)$)/iu, '_');
  const keys = [target && 'FK', (unique || together.length > 0) && 'UK'].filter(Boolean).join(', ');
  const comment = [
    word !== name && name,
    optional && 'optional',
    ignoreCase && 'unique in any case',
    ...together.map((key) => `unique: ${key}`),
    ...among(model.indexes).map((index) => `index: ${index}`),
  ]
    .filter(Boolean)
    .join(', ');
  return [kind, word, keys, comment && quoted(comment)].filter(Boolean).join(' ');
}

function relation(
  model: string,
  { name, kind, unique, optional, target }: FieldDescription,
): string[] {
  if (target === undefined) return [];
  const far = kind === 'refs' ? 'o{' : optional ? 'o|' : '||';
  return [`  ${quoted(model)} ${unique ? '|o' : '}o'}--${far} ${quoted(target)} : ${quoted(name)}`];
}

/** The lines of an entity relationship diagram. */
export function mermaidLines(models: readonly ModelDescription[]): string[] {
  return [
    'erDiagram',
    ...models.flatMap((model) => [
      `  ${quoted(model.name)} {`,
      '    string id PK',
      ...model.fields.map((field) => `    ${attribute(field, model)}`),
      '  }',
    ]),
    ...models.flatMap(({ name, fields }) => fields.flatMap((field) => relation(name, field))),
  ];
}
