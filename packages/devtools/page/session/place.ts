// All that decides what is shown lives in the URL. A link stays on the branch that the page is on,
// unless it has a `branch` of its own, which is empty for the main line.
import { useMemo } from 'react';
import { navigate as go, useLocationProperty, usePathname } from 'wouter/use-browser-location';

/** Query parameters to set. `undefined` takes one out. */
export type Patch = Readonly<Record<string, string | readonly string[] | undefined>>;

function withPatch(path: string, start: string, patch: Patch): string {
  const query = new URLSearchParams(start);
  for (const [name, values] of Object.entries(patch)) {
    query.delete(name);
    for (const value of [values ?? []].flat()) query.append(name, value);
  }
  return query.size > 0 ? `${path}?${query}` : path;
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** The branch that the page is on, or `undefined` on the main line. */
export function currentBranch(): string | undefined {
  return new URLSearchParams(location.search).get('branch') || undefined;
}

export function useBranch(): string | undefined {
  return useLocationProperty(() => currentBranch() ?? '') || undefined;
}

/** The address that a link leads to. */
export function onBranch(link: string): string {
  const { pathname, search, searchParams } = new URL(link, location.href);
  const branch = searchParams.get('branch') ?? currentBranch();
  return withPatch(pathname, search, { branch: branch || undefined });
}

/** Follows a link. */
export function navigate(link: string, options?: { readonly replace?: boolean }): void {
  go(onBranch(link), options);
}

/** What has the router's links go through `navigate`. */
export function useRouting(): [string, typeof navigate] {
  return [usePathname(), navigate];
}

/** Has the bare address of the devtools lead to a branch. */
export function startOn(branch: string | undefined): void {
  if (location.pathname + location.search === '/') adjust({ branch });
}

/** A link to this view on a branch or on the main line. Revisions are left behind, as each has its own. */
export function switchUrl(branch: string | undefined): string {
  const path = location.pathname.replace(/^(\/history)\/.*/, '$1');
  const patch = { branch: branch ?? '', at: undefined, from: undefined, to: undefined };
  return withPatch(path === '/review' && !branch ? '/branches' : path, location.search, patch);
}

export function reviewUrl(branch: string): string {
  return withPatch('/review', '', { branch });
}

/** The segments of the path, and the query. */
export function usePlace(): { segments: string[]; query: URLSearchParams } {
  const path = useLocationProperty(() => location.pathname);
  const search = useLocationProperty(() => location.search);
  return useMemo(
    () => ({ segments: path.split('/').slice(1).map(decoded), query: new URLSearchParams(search) }),
    [path, search],
  );
}

/** This view's URL with other parameters. */
export function here(patch: Patch): string {
  return withPatch(location.pathname, location.search, patch);
}

/** Changes parameters of this view, without a step for the Back button. */
export function adjust(patch: Patch): void {
  navigate(here(patch), { replace: true });
}

/** The URL of a model's data, at the revision in view unless `patch` names another. */
export function dataUrl(model: string, patch: Patch = {}): string {
  const at = new URLSearchParams(location.search).get('at') ?? undefined;
  return withPatch(`/data/${encodeURIComponent(model)}`, '', { at, ...patch });
}

/** The parameters that show an instance beside any view, or with no id the form for a new one. */
export function opening(model: string, id?: string): Patch {
  return { open: id === undefined ? model : `${model}.${id}`, tab: undefined };
}

/** What `opening` was given. The name of a model holds no dot. */
export function openedIn(query: URLSearchParams): { model?: string; id?: string } {
  const [, model, id] = /^([^.]+)(?:\.(.*))?$/s.exec(query.get('open') ?? '') ?? [];
  return { model, id };
}
