import type {
  ChangeSet,
  Commit,
  FieldDescription,
  backRepoKit as kit,
  ModelDescription,
  Row,
  TypeDescription,
} from '@stagekit/core';

export const DEFAULT_PREFIX = '/api';
export const SYNC_PATH = '/_sync';

/** How often an idle event stream shows that it is alive. */
export const HEARTBEAT_MS = 15_000;

/**
 * A client that sends `wire=2` takes `steps`, and may send its commits packed. One that does not is
 * answered with `changes`.
 */
export const WIRE = '2';

/**
 * A commit that a client stands on. `id` is its mark, which a client sends back as `base`. A client
 * without `wire` sends the commit's own id instead, when it made that commit.
 */
export interface Head {
  readonly revision: number;
  readonly id?: string | undefined;
}

/** The answer to `GET state`. */
export interface State extends Head {
  readonly lastOrder?: number | undefined;
  readonly rows: [model: string, rows: Row[]][];
}

/** The way to a head, as `GET changes` gives it. */
export interface News extends Head {
  readonly changes?: ChangeSet | undefined;
  readonly steps?: readonly kit.PackedChanges[] | undefined;
}

/** An event of the stream. Without changes, it only says that there is something to ask for. */
export interface Push extends News {
  readonly from?: number;
  /** The mark of `from`. */
  readonly base?: string | undefined;
}

/** The answer to `POST commit`. It has changes if they are not those that were sent. */
export interface Receipt<SomeCommit = SentCommit> extends Pick<News, 'changes' | 'steps'> {
  readonly commit: SomeCommit;
  readonly mark?: string | undefined;
}

/** A commit as JSON gives it. */
export type SentCommit = Omit<Commit, 'time'> & { readonly time: string };

function shapeOfFields(fields: readonly FieldDescription[] | undefined): unknown {
  return fields?.map((field) => [field.name, shapeOf(field)]);
}

function shapeOf(type: TypeDescription | undefined): unknown {
  if (!type) return undefined;
  const { kind, optional, target, values, tag, item, key, items = [], variants = {} } = type;
  const inner = [item, key, ...items].map(shapeOf);
  const cases = Object.entries(variants).map(([name, fields]) => [name, shapeOfFields(fields)]);
  return [kind, optional, target, values, tag, inner, cases, shapeOfFields(type.fields)];
}

/** A short hash of how models are stored. Bounds, defaults and notes are no part of it. */
export function fingerprint(models: readonly ModelDescription[]): string {
  const shapes = models.map(({ name, fields }) => JSON.stringify([name, shapeOfFields(fields)]));
  const text = shapes.sort().join();
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(36);
}
