import { type Json, LimitError, limits, SchemaError } from '@stagekit/core';
import { Documents, locationOf, type Place, placeAt } from './documents.js';
import { isNote, KEYWORDS, type Reading, readMessages, Unenforceable } from './keywords.js';
import type { FromJsonSchemaOptions } from './options.js';
import { branchesOf, isObject, type SchemaNode } from './schema-node.js';
import { dialectFaults } from './vocabulary.js';

const MOST_LISTED = 20;

/** A few lines of `allOf` and `$ref` can ask for billions of tests of one value. */
const MOST_TESTS = 100_000;

/** Reads schemas into nodes, and gathers every keyword that cannot be enforced. */
export class SchemaReader {
  readonly documents: Documents;
  /** By the schema object, which a program may use twice or inside itself, or else by location. */
  readonly #nodes = new Map<unknown, SchemaNode>();
  readonly #unread: [SchemaNode, Place][] = [];
  readonly #tests = new Map<SchemaNode, number>();
  readonly #problems = new Set<string>();

  constructor(
    schema: unknown,
    private readonly options: FromJsonSchemaOptions,
  ) {
    this.documents = new Documents(schema, options.schemas ?? {});
  }

  /** The nodes of these places, with all that they reach. */
  read(places: readonly Place[]): SchemaNode[] {
    const nodes = places.map((place) => this.#node(place));
    for (const [node, place] of this.#unread) this.#fill(node, place);
    for (const [node] of this.#unread.splice(0)) this.#countTests(node, 0);
    this.throwProblems();
    return nodes;
  }

  /** Notes a keyword that cannot be enforced. */
  report(node: { readonly location: string }, keyword: string, reason: string): void {
    this.#problems.add(`"${keyword}" at ${locationOf(node, keyword)} ${reason}`);
  }

  throwProblems(): void {
    if (this.#problems.size === 0) return;
    const lines = [...this.#problems].slice(0, MOST_LISTED);
    const rest = this.#problems.size - lines.length;
    if (rest > 0) lines.push(`and ${rest} more`);
    throw new SchemaError(
      `The JSON Schema cannot be enforced:\n${lines.map((line) => `- ${line}\n`).join('')}` +
        'Mend the schema, or go without a keyword by putting its name or location in the ignore option.',
    );
  }

  #node(place: Place): SchemaNode {
    const key = isObject(place.value) ? place.value : place.location;
    let node = this.#nodes.get(key);
    if (!node) {
      node = { location: place.location, rules: {}, notes: {} };
      this.#nodes.set(key, node);
      this.#unread.push([node, place]);
    }
    return node;
  }

  #follow(ref: string, from: Place): SchemaNode {
    const target = this.documents.resolve(ref, from);
    if (target && (isObject(target.value) || typeof target.value === 'boolean')) {
      return this.#node(target);
    }
    const advice = ref.startsWith('#') ? '' : '; give other documents in the schemas option';
    throw new Unenforceable(`points to ${JSON.stringify(ref)}, where there is no schema${advice}`);
  }

  #isIgnored(holder: { readonly location: string }, keyword: string): boolean {
    const { ignore = [] } = this.options;
    return ignore.includes(keyword) || ignore.includes(locationOf(holder, keyword));
  }

  #fill(node: SchemaNode, place: Place): void {
    if (place.value === false) node.rules.never = true;
    if (!isObject(place.value)) return;
    for (const dialect of place.dialects) {
      for (const [keyword, reason] of dialectFaults(dialect, this.documents)) {
        if (!this.#isIgnored(dialect, keyword)) this.report(dialect, keyword, reason);
      }
    }
    const { formats } = this.options;
    const entries = Object.entries(place.value).filter(
      ([keyword, value]) => value !== undefined && !this.#isIgnored(node, keyword),
    );
    const siblings = Object.fromEntries(entries);
    const reading: Reading = {
      siblings,
      formats,
      node: (part) => this.#node(part),
      follow: (ref) => this.#follow(ref, place),
    };
    // Up to draft 7, the rules beside a $ref do not count.
    const onlyRef = place.oldDraft !== undefined && '$ref' in siblings;
    for (const [keyword, value] of entries) {
      try {
        const part = placeAt(place, keyword);
        if (keyword === 'errorMessage') node.notes.messages = readMessages(part, reading);
        else if (keyword === 'default') node.notes.default = value as Json;
        else if (keyword === 'title' || keyword === 'description') {
          node.notes[keyword] = String(value);
        } else if (isNote(keyword) || (onlyRef && keyword !== '$ref')) continue;
        else if (Object.hasOwn(KEYWORDS, keyword)) {
          Object.assign(node.rules, KEYWORDS[keyword]?.(part, reading));
        } else throw new Unenforceable('is not a known keyword');
      } catch (error) {
        if (!(error instanceof Unenforceable)) throw error;
        this.report(node, keyword, error.reason);
      }
    }
  }

  /** How many subschemas one value meets here. It finds the loops that would never end. */
  #countTests(node: SchemaNode, depth: number): number {
    const known = this.#tests.get(node);
    if (known === 0) this.#problems.add(`"$ref" leads from ${node.location} straight back to it`);
    if (known !== undefined) return known;
    if (depth > limits.depth) {
      throw new LimitError(
        `${node.location} ends a chain of more than ${limits.depth} schemas. Raise limits.depth if that is real.`,
      );
    }
    this.#tests.set(node, 0);
    let tests = 1;
    for (const part of [...branchesOf(node), node.rules.not, node.rules.if]) {
      if (part) tests += this.#countTests(part, depth + 1);
    }
    if (tests > MOST_TESTS) {
      throw new LimitError(
        `${node.location} applies more than ${MOST_TESTS} schemas to one value. Simplify it.`,
      );
    }
    this.#tests.set(node, tests);
    return tests;
  }
}
