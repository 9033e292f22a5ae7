export { conformanceModels } from './models.js';
export { type ConformanceTest, conformanceSuite } from './suite.js';
export type { ConformanceTarget } from './trial.js';
