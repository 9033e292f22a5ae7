const random = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('');

const PREFIX_USES = 36 ** 3;
let prefix = '';
let uses = PREFIX_USES;

/** A mark for a commit, which no process has made before. */
export function newMark(): string {
  if (uses === PREFIX_USES) [prefix, uses] = [random(), 0];
  return `${prefix}-${(uses++).toString(36)}`;
}
