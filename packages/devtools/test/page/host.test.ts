import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Stage } from 'stagekit';
import { devtools } from 'stagekit/devtools';
import { http } from 'stagekit/http';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { run } from '../../../../scripts/lib/run.js';
import { build, userProject } from '../../../../test/support/user-project.js';
import * as library from './library.js';
import { attach } from './visit.js';

beforeAll(build, 300_000);

/** `fetch` would not send these headers as they are given. */
async function statusOf(url, method, headers = {}) {
  const [response] = await once(request(url, { method, headers }).end(), 'response');
  response.destroy();
  return response.statusCode;
}

test('serves this machine and its own page only', async () => {
  const { tools } = await attach();
  expect(new URL(tools.url).hostname).toBe('127.0.0.1');
  const routes = [
    ['GET', '/'],
    ['GET', '/api/_sync/state'],
    ['POST', '/_devtools/backup?format=js'],
    ['POST', '/_devtools/status'],
    ['GET', '/_devtools/events'],
  ];
  for (const [method, path] of routes) {
    expect(await statusOf(tools.url + path, method, { origin: tools.url })).toBe(200);
    expect(await statusOf(tools.url + path, method, { origin: 'https://example.com' })).toBe(403);
    expect(await statusOf(tools.url + path, method, { host: 'example.com' })).toBe(403);
  }
  expect(await statusOf(`${tools.url}/_devtools/backup?format=js`, 'GET')).toBe(404);
  expect(
    await statusOf(`${tools.url}/_devtools/events`, 'GET', { 'sec-fetch-site': 'cross-site' }),
  ).toBe(403);
  expect(await statusOf(`${tools.url}/assets/..%2Findex.js`, 'GET')).toBe(404);
  const { headers } = await fetch(tools.url);
  expect(headers.get('content-security-policy')).toMatch(
    /default-src 'self'.*frame-ancestors 'none'/,
  );
});

test('refuses every write when it is read-only', async () => {
  const { tools, stored } = await attach({ readOnly: true });
  const before = await stored();
  const client = await Stage.open(library, { backRepo: http(tools.url) });
  client.get(library.Author, 'ada').name = 'Eve';
  await expect(client.commit()).rejects.toThrow('read-only');
  await client.close();
  expect(await statusOf(`${tools.url}/api/Shelf/top`, 'DELETE')).toBe(403);
  for (const path of ['preview', 'check', 'defaults'])
    expect(await statusOf(`${tools.url}/_devtools/${path}`, 'POST')).toBe(403);
  expect(await stored()).toEqual(before);
});

test("a preview leaves the program's stage and its uncommitted edits alone", async () => {
  const { tools, stage } = await attach();
  stage.get(library.Author, 'bo').name = 'Bob';
  const status = stage.status();
  const preview = async (name, text) => {
    const body = new FormData();
    body.set('mode', 'import');
    body.set('file', new File([text], name));
    return (await fetch(`${tools.url}/_devtools/preview`, { method: 'POST', body })).json();
  };
  expect((await preview('Author.csv', 'name\nCy\n')).value.changes).toMatchObject({
    added: [{ values: { name: 'Cy' } }],
    updated: [],
  });
  expect((await preview('a.zip', 'not an archive')).refusal.message).toContain(
    'a.zip cannot be unzipped',
  );
  expect([stage.revision, stage.status()]).toEqual([1, status]);
});

test('refuses a mistyped option, and a port that is taken', async () => {
  const { tools, stage } = await attach();
  await expect(devtools(stage, { readonly: true })).rejects.toThrow('no option "readonly"');
  await expect(devtools(stage, { port: Number(new URL(tools.url).port) })).rejects.toThrow(
    'Choose another port',
  );
});

test.each([[[]], [['--read-only']]])(
  '`stagekit dev` %j serves what `stagekit import` made, until it is stopped',
  async (flags) => {
    const cwd = userProject();
    const bin = 'node_modules/stagekit/dist/devtools/cli/bin.js';
    writeFileSync(join(cwd, 'Planet.csv'), 'name,moons\nEarth,1\nMars,2\n');
    run(process.execPath, [bin, 'import', 'Planet.csv'], { cwd, stdio: 'pipe' });
    const child = spawn(process.execPath, [bin, 'dev', '--port', '0', ...flags], { cwd });
    onTestFinished(() => void child.kill());
    const [line] = await once(createInterface(child.stdout), 'line');
    const [url] = /http:\S+/.exec(line);

    const html = await (await fetch(url)).text();
    expect(html).toContain(`"readOnly":${flags.length > 0}`);
    expect((await fetch(url + /\/assets\/main-\w+\.js/.exec(html)[0])).status).toBe(200);
    expect(await (await fetch(`${url}/api/_sync/state`)).text()).toContain('"Mars",2');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
);
