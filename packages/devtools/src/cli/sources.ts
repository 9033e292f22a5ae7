import { statSync } from 'node:fs';

function fingerprint(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return '';
  }
}

/** The files that a models module was loaded from, or looked for in, each as it was just before. */
export class Sources {
  readonly #seen = new Map<string, string>();

  add(path: string): void {
    if (!this.#seen.has(path)) this.#seen.set(path, fingerprint(path));
  }

  /** Text that stands for all that has changed since. It is empty if nothing has. */
  changes(): string {
    return [...this.#seen]
      .flatMap(([path, then]) => (fingerprint(path) === then ? [] : path + fingerprint(path)))
      .join();
  }
}
