// What most pages never call, and an asynchronous call can fetch. It is one module, because bundlers
// split off a further chunk for each set of modules that share code, and those compress worse.
export { DefaultBackRepo } from './default-back-repo.js';
export { pastErasures } from './erasure/forgetting.js';
export { idAt, newsIn } from './history/any-news.js';
export { diff, draftAt, log, prune, revert } from './history/past.js';
export * as byRule from './merging/by-rule.js';
export { load } from './parts/loading.js';
export { Part } from './parts/part.js';
export { StageLoads } from './parts/stage-loads.js';
export { commitDraft, runTransaction } from './transaction.js';
