export { createServer, type Server } from './create-server.js';
export { type Auth, bearer, type JwtOptions, jwt, type User } from './guards/auth.js';
export type { JwtKey } from './guards/jwt-key.js';
export type {
  Access,
  Action,
  ModelAccess,
  Rule,
  RuleCondition,
  RuleContext,
  RuleValues,
  StageRule,
  WhereRule,
} from './guards/rules.js';
export type { AfterWrite, BeforeWrite, ModelHooks, Read, Write } from './hooks.js';
export type { ServerLimits, ServerOptions } from './options.js';
export { type Listening, type ServeOptions, serve } from './serve.js';
export { AccessError } from './wire/problem.js';
