const MOST_PREPARED = 200;

/** Names for recurring statements, under which each connection prepares them once. */
export class StatementNames {
  readonly #names = new Map<string, string>();

  /** Past a limit there are no new names, since a connection keeps what it has prepared. */
  of(text: string): string | undefined {
    // A cursor's statements name it, so they do not recur.
    if (/^(declare|fetch|close) /.test(text)) return undefined;
    if (!this.#names.has(text) && this.#names.size < MOST_PREPARED) {
      this.#names.set(text, `stagekit_${this.#names.size}`);
    }
    return this.#names.get(text);
  }
}
