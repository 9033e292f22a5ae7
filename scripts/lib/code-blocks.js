/**
 * @typedef {object} Block
 * @property {number} line The line of the page where its code starts.
 * @property {string} file What to save it as.
 * @property {boolean} isProgram Whether to run it. Otherwise it is there for later blocks to use.
 * @property {string} code
 */

const FENCED = /^( *)(`{3,})([^`\n]*)\n([\s\S]*?)^ *\2`* *$/gm;

/**
 * The blocks of a Markdown page that are run or saved. A `ts` block is a whole program,
 * `ts fragment` is left out, and a block in any language with `file=name` is saved as that.
 * @param {string} markdown @returns {Block[]}
 */
export function codeBlocks(markdown) {
  const page = markdown.replaceAll('\r\n', '\n');
  return [...page.matchAll(FENCED)].flatMap(
    /** @returns {Block[]} */ ({ 1: indent, 3: info = '', 4: body = '', index }) => {
      const line = page.slice(0, index).split('\n').length + 1;
      const code = body.replace(new RegExp(`^${indent}`, 'gm'), '');
      const [language = '', ...marks] = info.trim().split(/\s+/);
      const mark = marks.join(' ');
      const file = /^file=(\S+)$/.exec(mark)?.[1];
      if (file) return [{ line, file, isProgram: false, code }];
      if (!/^(tsx?|typescript)$/.test(language) || mark === 'fragment') return [];
      if (mark)
        throw new Error(`Line ${line - 1}: "${mark}" is neither "fragment" nor "file=name".`);
      const name = `line-${line}.${language === 'tsx' ? 'tsx' : 'ts'}`;
      return [{ line, file: name, isProgram: true, code }];
    },
  );
}
