import type { Json } from '@stagekit/core';

/** A JSON Schema object, as plain data. */
export type JsonSchema = { [keyword: string]: Json };
