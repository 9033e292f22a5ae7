import type {
  ChangeSet,
  Commit,
  FieldDescription,
  backRepoKit as kit,
  ModelDescription,
  Rights,
  Row,
  TypeDescription,
} from '@stagekit/core';
import type { Problem } from './problem.js';

export const DEFAULT_PREFIX = '/api';
export const SYNC_PATH = '/_sync';

/** How often an idle event stream shows that it is alive. */
export const HEARTBEAT_MS = 15_000;

/**
 * A client that sends `wire=2` takes `steps`, sends its commits packed and in groups, and can hold a
 * part of the data. One that does not, or that asks with `net`, is answered with `changes`.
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

/**
 * The answer to `GET schema?hello=<fingerprint>`. A server that knows nothing of `hello` answers
 * with its models alone, as a list.
 */
export interface Welcome {
  /** The id of the caller, or `''` for a guest. */
  readonly user?: string;
  /** The same for those of the user's clients that this server sends the same events. */
  readonly audience?: string | undefined;
  /** The server's models, if it cannot serve the client's. */
  readonly schema?: readonly ModelDescription[] | undefined;
}

/**
 * A client that acts for one user alone sends `schema=<fingerprint>@<user>`. A server that would not
 * check the user so finds models that it does not know, and refuses.
 */
export const PIN = '@';

/** The answer to `GET state`. */
export interface State extends Head {
  readonly lastOrder?: number | undefined;
  readonly rows: [model: string, rows: Row[]][];
  readonly rights?: Rights | undefined;
}

/** The answer to `POST select`. */
export interface Picked extends State {
  readonly picked: readonly (readonly string[])[];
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
  /** Other commits that the steps lead on from, as the client may read the same at each. */
  readonly also?: readonly Head[] | undefined;
}

/** A commit that is stored. Without `wire` it is the whole answer, with changes if they were amended. */
export interface Receipt<SomeCommit = SentCommit> extends Pick<News, 'changes'> {
  readonly commit: SomeCommit;
  readonly mark?: string | undefined;
}

/**
 * The answer to `POST commit`, whose body is a commit with the rest of its group as `others`. A
 * server that knows nothing of groups so takes the first, and answers with that one's outcome.
 */
export interface Answer<SomeCommit = SentCommit> {
  readonly outcomes: readonly (Receipt<SomeCommit> | 'stale' | { readonly problem: Problem })[];
  /** The way past all that landed. There is none for a lone commit that came next, as it was sent. */
  readonly news?: News | 'pull' | undefined;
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
