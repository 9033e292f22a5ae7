import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { openDatabase } from './raw.js';

/** The floor for a REST write: Node's server, and one prepared statement for each request. */
export async function openServer(file: string): Promise<string> {
  const update = openDatabase(file).prepare('update Item set stock = ? where id = ? returning *');
  const server = createServer(async (request, response) => {
    const { stock } = JSON.parse(await text(request));
    const [item] = update.all(stock, request.url?.split('/').at(-1));
    response.setHeader('content-type', 'application/json').end(JSON.stringify(item));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
