export { AccessError } from '../wire/problem.js';
export type { Connection, ConnectionState } from './connection.js';
export { type HttpBackRepo, http } from './http.js';
export type { HttpOptions } from './transport.js';
