/** A branch or the main line, in the middle of a sentence. */
export function lineName(branch: string | undefined): string {
  return branch === undefined ? 'the main line' : `“${branch}”`;
}
