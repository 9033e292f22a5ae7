import type { FieldDescription, ModelDescription } from '@stagekit/core';

/** Mermaid has no escapes in quoted text but its own entities. */
function quoted(text: string): string {
  return `"${text.replace(/["#%\\<>&`\p{Cc}]/gu, (sign) => `#${sign.codePointAt(0)};`)}"`;
}

function attribute({ name, kind, unique, optional, target }: FieldDescription): string {
  // These three are Mermaid's words for keys.
  const word = name.replace(/[^\p{L}\p{N}_]/gu, '_').replace(/^(?=\p{N}|(pk|fk|uk)$)/iu, '_');
  const keys = [target && 'FK', unique && 'UK'].filter(Boolean).join(', ');
  const comment = [word !== name && name, optional && 'optional'].filter(Boolean).join(', ');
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
    ...models.flatMap(({ name, fields }) => [
      `  ${quoted(name)} {`,
      '    string id PK',
      ...fields.map((field) => `    ${attribute(field)}`),
      '  }',
    ]),
    ...models.flatMap(({ name, fields }) => fields.flatMap((field) => relation(name, field))),
  ];
}
