import { sql } from 'kysely';
import { type Fragment, PARAMETER } from '../statements.js';

/** Marks the place of a parameter in the text of a clause. No name can hold it. */
const HOLE = '\0';

/** Part of a query. Its text holds no values, so it is the shape that statements are cached by. */
export interface Clause {
  readonly text: string;
  readonly parameters: readonly unknown[];
}

/** The conditions that always and never hold. `true` would be read as a column of that name. */
export const ALWAYS: Clause = { text: '1 = 1', parameters: [] };
export const NEVER: Clause = { text: '1 = 0', parameters: [] };

/** A clause from a template. Strings are SQL, and values come through `parameter`. */
export function clause(texts: TemplateStringsArray, ...parts: (Clause | string)[]): Clause {
  let text = texts[0] as string;
  const parameters: unknown[] = [];
  parts.forEach((part, at) => {
    text += (typeof part === 'string' ? part : part.text) + texts[at + 1];
    if (typeof part !== 'string') for (const value of part.parameters) parameters.push(value);
  });
  return { text, parameters };
}

/** A parameter for each value, with commas between them. */
export function parameter(...values: unknown[]): Clause {
  return { text: values.map(() => HOLE).join(', '), parameters: values };
}

/** A name in quotes. */
export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Holds when all of these do. */
export function all(parts: readonly Clause[]): Clause {
  if (parts.includes(NEVER)) return NEVER;
  const open = parts.filter((part) => part !== ALWAYS);
  return open.length > 0 ? joined('and', open) : ALWAYS;
}

/** Holds when one of these does. */
export function any(parts: readonly Clause[]): Clause {
  if (parts.includes(ALWAYS)) return ALWAYS;
  const open = parts.filter((part) => part !== NEVER);
  return open.length > 0 ? joined('or', open) : NEVER;
}

/** Holds when this is false or null. */
export function unless(part: Clause): Clause {
  if (part === ALWAYS || part === NEVER) return part === ALWAYS ? NEVER : ALWAYS;
  return clause`not coalesce(${part}, ${NEVER})`;
}

/** Joins by halves, since SQLite limits the depth of an expression. */
function joined(word: string, parts: readonly Clause[]): Clause {
  const half = parts.length >> 1;
  if (half === 0) return parts[0] as Clause;
  return clause`(${joined(word, parts.slice(0, half))} ${word} ${joined(word, parts.slice(half))})`;
}

/** A clause as part of a statement. */
export function fragmentOf({ text }: Clause): Fragment {
  return sql.join(text.split(HOLE).map(sql.raw), PARAMETER);
}
