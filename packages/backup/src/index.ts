export { backup, restore } from './backup.js';
export { backupOnCommit } from './backup-on-commit.js';
export { marshal, unmarshal } from './code/marshal.js';
export { limits } from './limits.js';
export type { BackupOptions, MarshalOptions, RestoreOptions } from './options.js';
