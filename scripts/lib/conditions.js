// An entry is written once, as an ES module. Its other files serve `require`, or a page's bundler.

/**
 * @typedef {object} Conditions
 * @property {{ browser: Record<string, string>, default: string }} module
 * @property {string} import
 * @property {{ types: string, 'module-sync': string, default: string }} require
 * @property {string} default
 */

/**
 * What `exports` holds for an entry. Whoever can load the ES module gets it, so that there is one
 * copy: an `import`, a bundler by `module`, and Node's `require` by `module-sync`. The rest, which
 * are Jest and Node before 20.19 or 22.12, get the CommonJS build. A bundler gets the smaller build
 * for browsers, unless it says that it is building for development or for a worker, as a server may be.
 * @param {string} file The ES module. @returns {Conditions}
 */
export function conditionsOf(file) {
  const require = {
    types: file.replace(/\.js$/, '.d.cts'),
    // tsx compiles a second copy of any .js or .mjs module that is required. It leaves a file with
    // no extension to Node, and with it all that the file imports.
    'module-sync': file.replace(/\.js$/, '-required'),
    default: asCommonJs(file),
  };
  const browser = { development: file, worker: file, default: forBrowser(file) };
  return { module: { browser, default: file }, import: file, require, default: file };
}

/** Where a module's build for browsers is. @param {string} file */
export function forBrowser(file) {
  return file.replace(/\.js$/, '.browser.js');
}

/** Whether a built file is of the build for browsers. @param {string} file */
export function servesBrowser(file) {
  return file.endsWith('.browser.js');
}

/** Where a module's CommonJS build is. @param {string} file */
export function asCommonJs(file) {
  return file.replace(/\.js$/, '.cjs');
}

/** Whether a built file is there only to serve `require`. @param {string} file */
export function servesRequire(file) {
  return /(\.cjs|\.d\.cts|-required)$/.test(file);
}
