import { pipeline, Readable } from 'node:stream';
import type { ReadableStream as NodeStream } from 'node:stream/web';
import { promisify } from 'node:util';
import { constants, createGzip, gzip } from 'node:zlib';

/** A smaller body fits one packet as it is. */
const LEAST_BYTES = 1024;
/** Higher levels take several times as long on a large state, and save little more. */
const LEVEL = 4;
const TEXT =
  /^(text\/(?!event-stream)|image\/svg|application\/([\w.-]+\+)?(json|javascript|xml|wasm)\b)/i;

function acceptsGzip({ headers }: Request): boolean {
  const codings = (headers.get('accept-encoding') ?? '').split(',').map((one) => one.trim());
  const named = (name: RegExp): string | undefined => codings.find((one) => name.test(one));
  const coding = named(/^gzip\s*(;|$)/i) ?? named(/^\*/);
  return coding !== undefined && !/;\s*q=0(\.0*)?$/i.test(coding);
}

/**
 * A response in gzip, where the client takes that and it helps. Unless the body `isComplete`, each
 * piece is passed on as it comes, so a page that is streamed is not held back.
 */
export async function compressed(
  request: Request,
  response: Response,
  isComplete: boolean,
): Promise<Response> {
  const { status, statusText, headers: given } = response;
  const isFixed =
    given.has('content-encoding') ||
    given.has('content-range') ||
    /\bno-transform\b/i.test(given.get('cache-control') ?? '') ||
    Number(given.get('content-length') ?? LEAST_BYTES) < LEAST_BYTES;
  if (isFixed || !TEXT.test(given.get('content-type') ?? '') || !response.body) return response;
  const headers = new Headers(given);
  const answer = (body: unknown): Response =>
    new Response(body as BodyInit, { status, statusText, headers });
  headers.append('vary', 'Accept-Encoding');
  if (!acceptsGzip(request)) return answer(response.body);
  const whole = isComplete ? await response.arrayBuffer() : undefined;
  if (whole && whole.byteLength < LEAST_BYTES) return answer(whole);

  headers.set('content-encoding', 'gzip');
  headers.delete('content-length');
  // A strong tag promises the very same bytes.
  const etag = given.get('etag');
  if (etag?.startsWith('"')) headers.set('etag', `W/${etag}`);
  if (whole) return answer(await promisify(gzip)(whole, { level: LEVEL }));
  const zipping = createGzip({ level: LEVEL, flush: constants.Z_SYNC_FLUSH });
  // A failure on either side destroys both, which is how it reaches the connection.
  pipeline(Readable.fromWeb(response.body as NodeStream), zipping, () => {});
  return answer(Readable.toWeb(zipping));
}
