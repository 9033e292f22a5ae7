/** One thing that a `CHECK` asks of a column: of its value, or of its length. */
export type Condition =
  | { readonly of: 'value' | 'length'; readonly is: '>=' | '>' | '<=' | '<'; readonly than: number }
  | { readonly among: readonly (string | number)[] };

/** A `CHECK`, or a part of one between `AND`s. One that is not understood has no column. */
export interface Check {
  readonly sql: string;
  readonly column?: string;
  readonly conditions: readonly Condition[];
}

const TOKEN =
  /--.*|\/\*[\s\S]*?(?:\*\/|$)|'(?:[^']|'')*'|"(?:[^"]|"")*"|`(?:[^`]|``)*`|\[[^\]]*\]|-?\d+(?:\.\d+)?(?![\w.])|[\w$\P{ASCII}]+|[<>=!]+|\S/gu;
const MIRRORED = { '>=': '<=', '>': '<', '<=': '>=', '<': '>' } as const;

/** A token, or what a pair of brackets holds. */
type Term = string | Term[];

function termsOf(sql: string): Term[] {
  const open: Term[][] = [[]];
  for (const [token] of sql.matchAll(TOKEN)) {
    if (/^(--|\/\*)/.test(token)) continue;
    if (token === ')' && open.length > 1) open.pop();
    else {
      const term = token === '(' ? [] : token;
      open.at(-1)?.push(term);
      if (Array.isArray(term)) open.push(term);
    }
  }
  return open[0] as Term[];
}

const isWord = (term: Term | undefined, word: string): boolean =>
  typeof term === 'string' && term.toLowerCase() === word;
const textOf = (terms: readonly Term[]): string =>
  terms.map((term) => (Array.isArray(term) ? `(${textOf(term)})` : term)).join(' ');
const bare = (term: Term | undefined): Term | undefined =>
  Array.isArray(term) && term.length === 1 ? bare(term[0]) : term;

function constantOf(given: Term | undefined): string | number | undefined {
  const term = bare(given);
  if (typeof term !== 'string') return undefined;
  if (term.startsWith("'")) return term.slice(1, -1).replaceAll("''", "'");
  return /^-?[\d.]{1,15}$/.test(term) ? Number(term) : undefined;
}

function nameOf(given: Term | undefined): string | undefined {
  const term = bare(given);
  if (typeof term !== 'string' || constantOf(term) !== undefined) return undefined;
  const name = /^["`[]/.test(term) ? term.slice(1, -1).replace(/(["`])\1/g, '$1') : term;
  return name.toLowerCase();
}

function comparison(terms: readonly Term[]): Omit<Check, 'sql'> | undefined {
  const isLength = isWord(terms[0], 'length') && Array.isArray(terms[1]);
  const [subject, operator, first, and, second, ...rest] = isLength ? terms.slice(1) : terms;
  const [column, of] = [nameOf(subject), isLength ? 'length' : 'value'] as const;
  const [low, high] = [constantOf(first), constantOf(second)];
  if (column === undefined || rest.length > 0) return undefined;
  const between = (min: number, max: number): Omit<Check, 'sql'> => ({
    column,
    conditions: [
      { of, is: '>=', than: min },
      { of, is: '<=', than: max },
    ],
  });
  if (isWord(operator, 'between') && typeof low === 'number' && typeof high === 'number') {
    return isWord(and, 'and') ? between(low, high) : undefined;
  }
  if (and !== undefined) return undefined;
  if (isWord(operator, 'in') && Array.isArray(first) && !isLength) {
    const among = first.filter((term) => term !== ',').map(constantOf);
    if (among.length === 0 || !among.every((value) => value !== undefined)) return undefined;
    return { column, conditions: [{ among: [...new Set(among)] }] };
  }
  if (typeof low !== 'number' || typeof operator !== 'string') return undefined;
  if (operator === '=' || operator === '==') return between(low, low);
  const is = Object.values(MIRRORED).find((sign) => sign === operator);
  return is && { column, conditions: [{ of, is, than: low }] };
}

function conjuncts(terms: readonly Term[]): Check[] {
  const [only] = terms;
  if (terms.length === 1 && Array.isArray(only)) return conjuncts(only);
  if (terms.some((term) => isWord(term, 'or') || isWord(term, 'case'))) {
    // A check passes on NULL anyway, so `x IS NULL OR …` adds nothing to what follows about x.
    const allowsNull = /^is null or$/i.test(textOf(terms.slice(1, 4)));
    const rest = allowsNull ? conjuncts(terms.slice(4)) : [];
    const isPlain = rest.length > 0 && rest.every((c) => c.column && c.column === nameOf(only));
    return isPlain ? rest : [{ sql: textOf(terms), conditions: [] }];
  }
  const parts: Term[][] = [[]];
  for (const term of terms) {
    const part = parts.at(-1) as Term[];
    const isOpenRange =
      part.some((t) => isWord(t, 'between')) && !part.some((t) => isWord(t, 'and'));
    if (isWord(term, 'and') && !isOpenRange) parts.push([]);
    else part.push(term);
  }
  if (parts.length > 1) return parts.flatMap(conjuncts);
  const sign = MIRRORED[terms[1] as keyof typeof MIRRORED];
  const isMirrored = typeof sign === 'string' && typeof constantOf(only) === 'number';
  const read = comparison(isMirrored ? [...terms.slice(2), sign, only as Term] : terms);
  return [{ sql: textOf(terms), conditions: [], ...read }];
}

/** The checks in a `CREATE TABLE`, which SQLite keeps only as that text. Columns are in lower case. */
export function checksOf(sql: string): Check[] {
  const body = termsOf(sql).find((term) => Array.isArray(term)) ?? [];
  return body.flatMap((term, at) =>
    Array.isArray(term) && isWord(body[at - 1], 'check') ? conjuncts(term) : [],
  );
}
