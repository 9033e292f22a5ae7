import { Stage } from '@stagekit/core';
import { conformanceModels, conformanceSuite } from '@stagekit/core/testing';
import { serve } from '@stagekit/server';
import { http } from '@stagekit/server/http';
import { sqlite } from '@stagekit/sqlite-backrepo';
import { describe, test } from 'vitest';

describe('http against a server on SQLite', () => {
  const suite = conformanceSuite(async () => {
    const stage = await Stage.open(conformanceModels, { backRepo: sqlite(':memory:') });
    const server = await serve(stage, { port: 0 });
    return {
      connect: () => http(server.url),
      async dispose() {
        await server.close();
        await stage.close();
      },
    };
  });
  for (const { name, run } of suite) test(name, ({ skip }) => run(skip), 60_000);
});
