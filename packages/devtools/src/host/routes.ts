import type { Stage } from '@stagekit/core';
import { AccessError } from '@stagekit/server';
import { HOST_PATH, type Setup } from '../shared/protocol.js';
import { answer, bodyOf, editor, type Routes } from './answers.js';
import { answerAbout } from './data/answers.js';
import { exportRows } from './data/export/export-rows.js';
import { historyRoutes } from './history.js';
import type { Program } from './program.js';
import { download, preview } from './transfers.js';
import { defaultsOf, findingsIn } from './user-code.js';

const HEADERS = {
  'content-security-policy':
    "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** What the main line has, and a branch has not. */
interface Extras {
  readonly page?: (path: string) => Response;
  readonly routes?: Routes;
}

/**
 * Answers all that is not sync, for the main line or for one branch. The server has already refused
 * other hosts and origins.
 */
export function hostRoutes(
  stage: Stage,
  program: Program,
  setup: Setup,
  { page, ...extras }: Extras = {},
): (request: Request) => Promise<Response> {
  const editing = editor(setup);
  // Another page can cause a GET without naming its origin, so whatever does work takes a POST.
  const routes: Routes = {
    ...extras.routes,
    ...historyRoutes(stage, setup),
    'POST /status': (query) => answer(() => program.status(Number(query.get('edition')))),
    'POST /failure': () => answer(() => program.takeFailure()),
    'POST /data': (_, request) =>
      answer(async () => answerAbout(stage, await bodyOf(request, () => request.json()))),
    'POST /export': async (_, request) =>
      new Response(await exportRows(stage, await bodyOf(request, () => request.json()))),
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
      const subscription = { event, selector: query.get('selector') ?? '' };
      return Response.json(program.events.take(query.get('reader') ?? '', subscription));
    },
  };

  return async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    const isOwn = pathname.startsWith(`${HOST_PATH}/`);
    const route = isOwn
      ? routes[`${request.method} ${pathname.slice(HOST_PATH.length)}`]
      : ['GET', 'HEAD'].includes(request.method) && page && (() => page(pathname));
    const response = route
      ? await route(searchParams, request)
      : new Response('There is nothing here.', { status: 404 });
    for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
    if (!response.headers.has('cache-control')) response.headers.set('cache-control', 'no-store');
    return response;
  };
}
