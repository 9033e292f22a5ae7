import { http } from 'stagekit/http';

/** One user's way to a server's handler. It records all that they are sent, and can be cut. */
export function lineTo(server, user) {
  const streams = new Set<AbortController>();
  const line = {
    received: '',
    isCut: false,
    cut() {
      line.isCut = true;
      for (const stream of streams) stream.abort();
      streams.clear();
    },
    async fetch(url, init: RequestInit = {}) {
      if (line.isCut) throw new TypeError('The line is cut.');
      const cutting = new AbortController();
      if (url.includes('/events')) streams.add(cutting);
      const signal = AbortSignal.any([cutting.signal, init.signal ?? cutting.signal]);
      const headers = new Headers(init.headers);
      headers.set('authorization', `Bearer ${user}`);
      const request = new Request(url, { ...init, headers, signal });
      // A request follows its signal only while something holds it.
      cutting.signal.addEventListener('abort', () => request);
      const response = await server(request);
      line.received += JSON.stringify([...response.headers]);
      const decoder = new TextDecoder();
      const tap = new TransformStream({
        transform(chunk, outlet) {
          line.received += decoder.decode(chunk, { stream: true });
          outlet.enqueue(chunk);
        },
      });
      return new Response(response.body?.pipeThrough(tap), response);
    },
    backRepo: () => http('http://localhost', { fetch: line.fetch, retryFor: 0 }),
  };
  return line;
}
