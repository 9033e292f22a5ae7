// All that decides what is shown lives in the URL.
import { useMemo } from 'react';
import { navigate, useLocationProperty } from 'wouter/use-browser-location';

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
