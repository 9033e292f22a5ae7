export type { Rule } from './cli/rules.js';
