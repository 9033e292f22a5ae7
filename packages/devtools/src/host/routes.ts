import { limits } from '@stagekit/backup';
import { FormatError, LimitError, type Stage, StageError } from '@stagekit/core';
import { AccessError } from '@stagekit/server';
import { HOST_PATH, type Setup } from '../shared/protocol.js';
import { pageFiles } from './page-files.js';
import type { Program } from './program.js';
import { download, preview } from './transfers.js';
import { defaultsOf, findingsIn } from './user-code.js';

type Route = (query: URLSearchParams, request: Request) => Response | Promise<Response>;

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

async function bodyOf<T>(request: Request, read: () => Promise<T>): Promise<T> {
  if (!(Number(request.headers.get('content-length') ?? NaN) <= limits.fileBytes)) {
    throw new LimitError(`Send at most ${limits.fileBytes} bytes, with a Content-Length.`);
  }
  return read().catch((cause: Error) => {
    throw new FormatError(`The request cannot be read: ${cause.message}`, { cause });
  });
}

/** A file or a selector that is refused is an answer, which the page shows, and not a failure. */
async function answer(work: () => unknown): Promise<Response> {
  try {
    return Response.json({ value: await work() });
  } catch (error) {
    if (!(error instanceof StageError) || error instanceof AccessError) throw error;
    return Response.json({ refusal: { code: error.code, message: error.message } });
  }
}

/** Answers all that is not sync. The server has already refused other hosts and origins. */
export async function hostRoutes(
  stage: Stage,
  program: Program,
  setup: Setup,
): Promise<(request: Request) => Promise<Response>> {
  const page = await pageFiles(setup);
  const editing = (work: () => unknown): Promise<Response> => {
    if (setup.readOnly) throw new AccessError('These devtools are read-only.');
    return answer(work);
  };
  // Another page can cause a GET without naming its origin, so whatever does work takes a POST.
  const routes: Readonly<Record<string, Route>> = {
    'POST /status': (query) => answer(() => program.status(Number(query.get('edition')))),
    'POST /failure': () => answer(() => program.takeFailure()),
    'POST /backup': async (query) => new Response(await download(stage, query.get('format'))),
    'POST /defaults': (query) => editing(() => defaultsOf(stage, query.get('model'))),
    'POST /check': (_, request) =>
      editing(async () => findingsIn(stage, await bodyOf(request, () => request.json()))),
    'POST /preview': (_, request) =>
      editing(async () => preview(stage, await bodyOf(request, () => request.formData()))),
    'GET /events': (query, { headers }) => {
      if ((headers.get('sec-fetch-site') ?? 'same-origin') !== 'same-origin')
        throw new AccessError('Only the page of the devtools may listen to events.');
      const event = query.get('event') ?? 'update';
      return program.events({ event, selector: query.get('selector') ?? '' });
    },
  };

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const isOwn = pathname.startsWith(`${HOST_PATH}/`);
    const route = isOwn
      ? routes[`${request.method} ${pathname.slice(HOST_PATH.length)}`]
      : ['GET', 'HEAD'].includes(request.method) && (() => page(pathname));
    const response = route
      ? await route(searchParams, request)
      : new Response('There is nothing here.', { status: 404 });
    for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
    if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'no-store');
    return response;
  };
}
