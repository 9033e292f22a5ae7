export type { CheckRule } from './cli/rules.js';
export { type Devtools, type DevtoolsOptions, devtools } from './host/devtools.js';
