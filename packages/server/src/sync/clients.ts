import { backRepoKit as kit, type ModelDescription, type Rights } from '@stagekit/core';
import { digest } from '../digest.js';
import { assertStageRule, syncsByRights } from '../guards/access.js';
import { Sight } from '../guards/sight.js';
import { Refusal } from '../problems.js';
import type { Call, Service } from '../service.js';
import { AccessError } from '../wire/problem.js';
import { fingerprint, type Head, PIN, type Welcome, WIRE } from '../wire/protocol.js';
import { stored } from './past.js';

const OUTDATED = "The server's models have changed. Load the version that matches them.";
const AHEAD = "This server's models are earlier than the client's. Try again.";

const WHOLE_ONLY =
  'This page can only hold the whole stage, and you may read a part of it. Load a newer version.';

const OTHER_USER =
  'This stage belongs to a user who is no longer signed in. Sign in as them again.';

const SEAL_LENGTH = 16;
const SEALED = new RegExp(`^[\\w-]{${SEAL_LENGTH}}~`);

/** What a request says of its client. */
export interface Client {
  /** The mark of the commit that it stands on. */
  readonly mark: string | undefined;
  /** Whether it reads the forms of `wire=2`. */
  readonly takesSteps: boolean;
  /** The way between the server's models and its own, if those are earlier. */
  readonly projection: kit.Projection | undefined;
  /** What it may read, if that is not everything. */
  readonly sight: Sight | undefined;
  /** What it is told of that, on a server that syncs by rights. */
  readonly rights: Rights | undefined;
  /** A hash of `sight`, which starts each mark that it is given. So no server need remember it. */
  readonly seal: string;
  /** Whether it got its mark under other rights than it has now, and has to load again. */
  readonly hasOtherRights: boolean;
  /** Whether it may lack instances, and so cannot know all that its commits lead to. */
  readonly holdsPart: boolean;
  /** The same for all clients that are sent the same bytes. */
  readonly kind: string;
}

/** A commit as a client is told of it. */
export function headFor({ seal }: Client, { revision, mark }: kit.Base): Head {
  return { revision, id: seal ? seal + (mark ?? '') : mark };
}

/**
 * Tells a client's models from their fingerprint, among the schemas that storage has had. It takes no
 * description from a client, which could so choose how others with that fingerprint are served.
 */
export class Clients {
  /** The server's own models. */
  readonly schema: readonly ModelDescription[];
  readonly #service: Service;
  readonly #ours: string;
  /** One URL may lead to several stages, as by a header that names a tenant. */
  readonly #id = Math.random().toString(36).slice(2);
  readonly #projections = new Map<string, kit.Projection>();

  constructor(service: Service) {
    this.#service = service;
    this.schema = [...service.models.values()].map(({ description }) => description);
    this.#ours = fingerprint(this.schema);
  }

  /**
   * It refuses a caller who is not the one that the client acts for or who may not sync, and a client
   * whose models it cannot serve: for good, or for now if they are later ones.
   */
  async of(call: Call, query: Record<string, string>): Promise<Client> {
    const { base, wire, partial } = query;
    const [schema = '', ...pin] = (query.schema ?? this.#ours).split(PIN);
    if (pin.length > 0 && pin.join(PIN) !== (call.user?.id ?? ''))
      throw new AccessError(OTHER_USER, { status: 401 });
    assertStageRule(call, 'sync');
    const projection =
      schema === this.#ours
        ? undefined
        : (this.#projections.get(schema) ?? (await this.#project(schema)));
    const takesSteps = wire === WIRE;
    const own = syncsByRights(this.#service) ? new Sight(call) : undefined;
    const rights = own && rightsDown(own.rights, projection);
    const sight = rights?.isAll ? undefined : own;
    if (sight && !takesSteps) throw new AccessError(WHOLE_ONLY);
    const seal = sight ? `${(await digest(sight.key)).slice(0, SEAL_LENGTH)}~` : '';
    const given = (own && takesSteps && base && SEALED.exec(base)?.[0]) || '';
    return {
      mark: given ? base?.slice(given.length) || undefined : base,
      takesSteps,
      projection,
      sight,
      rights,
      seal,
      hasOtherRights: given !== seal,
      holdsPart: sight !== undefined || partial !== undefined,
      kind: JSON.stringify([takesSteps, schema, seal]),
    };
  }

  /** What a client with these models is told when it opens. */
  async welcome(call: Call, schema: string): Promise<Welcome> {
    const client = await this.of(call, { schema, wire: WIRE }).catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
    const user = call.user?.id ?? '';
    return client ? { user, audience: this.#id + client.kind } : { user, schema: this.schema };
  }

  async #project(theirs: string): Promise<kit.Projection> {
    const { stage, models } = this.#service;
    const { versions, minSchema = 1 } = await stored(kit.schemasOf(stage));
    const prints = versions.map(fingerprint);
    const [at, own] = [prints.lastIndexOf(theirs), prints.lastIndexOf(this.#ours)];
    // Another server has stored those models, so the next request may well reach it.
    if (at > own) throw new Refusal(503, AHEAD, 'BACK_REPO');
    const known = at + 1 >= minSchema ? versions[at] : undefined;
    if (!known || kit.obstaclesSince(versions.slice(0, own + 1), at + 1).length > 0)
      throw new Refusal(409, OUTDATED, 'SCHEMA');
    const classes = [...models.values()].map(({ modelClass }) => modelClass);
    const projection =
      this.#projections.get(theirs) ?? new kit.Projection(this.schema, known, classes);
    this.#projections.set(theirs, projection);
    return projection;
  }
}

/** Rights without the fields that a client on earlier models lacks. */
function rightsDown(rights: Rights, projection: kit.Projection | undefined): Rights {
  if (!projection) return rights;
  const hidden = Object.entries(rights.hidden).flatMap(([model, names]) => {
    const values = Object.fromEntries(names.map((name) => [name, null]));
    const known = projection.recordDown({ model, id: '', order: 0, values });
    return known ? [[model, Object.keys(known.values)]] : [];
  });
  return { ...rights, hidden: Object.fromEntries(hidden) };
}
