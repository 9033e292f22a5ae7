import { singular, wordsOf } from '../names.js';

/** Classes that would hide what the module, a code backup or the compiler's own types rely on. */
const GLOBALS =
  /^(Array|BigInt|Boolean|Date|Error|Function|Infinity|Map|Number|Object|Promise|Set|String|Symbol|Uint8Array)$/;
const LONGEST = 60;

const capital = (word: string): string => word.replace(/^./u, (first) => first.toUpperCase());

function joined(words: readonly string[]): string {
  const [first = '', ...rest] = words;
  const name = [...(first + rest.map(capital).join(''))].slice(0, LONGEST).join('');
  return name === '' || /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

/** Hands out names that differ even to a database that ignores case. */
export class Namer {
  readonly #taken = new Set<string>();

  /** The first of these that is free, or else the last with a number. */
  claim(...wanted: readonly string[]): string {
    let name = wanted.find((each) => !this.#taken.has(each.toLowerCase()));
    for (let count = 2; name === undefined; count++) {
      const numbered = `${wanted.at(-1)}${count}`;
      if (!this.#taken.has(numbered.toLowerCase())) name = numbered;
    }
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

/** A table's name as that of a model: `order_items` gives `OrderItem`. */
export function modelName(table: string): string {
  return capital(joined(singular(wordsOf(table)))).replace(/^_/, 'Table') || 'Table';
}

/** The class of a model. */
export function className(model: string): string {
  return GLOBALS.test(model) ? `${model}Model` : model;
}

/** Words as the name of a field, in camel case and clear of those that every instance has. */
export function fieldName(words: readonly string[]): string {
  const name = joined(words) || 'field';
  if (name.toLowerCase() === 'id') return 'sourceId';
  return name in {} ? `${name}Value` : name;
}
