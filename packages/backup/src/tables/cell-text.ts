import type { XmlReader } from './archive.js';

/** Gathers the text of a cell or a shared string from its runs, without phonetic guides. */
export class CellText implements XmlReader {
  #whole = '';
  #run: string | undefined;
  #phonetic = false;

  open(element: string): void {
    if (element === 'rPh') this.#phonetic = true;
    else if ((element === 't' || element === 'v') && !this.#phonetic) this.#run = '';
  }

  text(text: string): void {
    if (this.#run !== undefined) this.#run += text;
  }

  close(element: string): void {
    if (element === 'rPh') this.#phonetic = false;
    if (this.#run !== undefined) this.#whole += unescaped(this.#run);
    this.#run = undefined;
  }

  /** The text so far. The next starts empty. */
  take(): string {
    const whole = this.#whole;
    this.#whole = '';
    return whole;
  }
}

/** A workbook spells the characters that XML cannot hold like `_x000D_`. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
}
