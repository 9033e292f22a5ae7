import type { Rewrite } from '../../records/back-repo.js';
import type { InstanceKey } from '../../records/change-set.js';
import { resolvePath } from '../../records/migrations/paths.js';
import { named, StageError } from '../../schema/errors.js';
import { own } from '../../schema/json.js';
import type { Link } from '../backlog.js';
import { guarded } from '../guarded.js';
import { describeAll } from './builds.js';
import type { Operation } from './operations.js';

/** Finds the edits whose values a migration has passed by, and which may be in an old meaning. */
export class Rewrites {
  /** The stage has followed every commit after this one, so none of those is a migration. */
  #unbrokenFrom: number;
  #known: readonly Rewrite[] | undefined;

  constructor(private readonly link: Link) {
    this.#unbrokenFrom = link.upstream.root.revision;
  }

  /** Is told that the stage has loaded again. */
  leapTo(revision: number): void {
    [this.#unbrokenFrom, this.#known] = [revision, undefined];
  }

  /** The error for the first of some operations that sets a field which has been rewritten since. */
  async faultIn(operations: readonly Operation[]): Promise<StageError | undefined> {
    const { history, root } = this.link.upstream;
    const from = this.#unbrokenFrom;
    const early = operations.filter(({ revision }) => revision < from);
    if (early.length === 0) return undefined;
    const rewrites =
      this.#known ??
      (await guarded('read its history', async () => history?.breaks?.()))?.rewrites ??
      [];
    if (from === this.#unbrokenFrom) this.#known = rewrites;
    const schema = describeAll(root.models);
    for (const { revision, paths } of rewrites) {
      const passed = early.filter((one) => one.revision < revision);
      for (const text of paths) {
        const [model = '', field = ''] = resolvePath(schema, text).path;
        const [key] = passed.flatMap((one) => settersOf(one, model, field));
        if (key) return outdated(key, field);
      }
    }
    return undefined;
  }
}

function settersOf({ changes }: Operation, model: string, field: string): InstanceKey[] {
  return [
    ...changes.added.filter(({ values }) => (own(values, field) ?? null) !== null),
    ...changes.updated.filter(({ fields }) => (own(fields, field)?.newValue ?? null) !== null),
  ].filter((key) => key.model === model);
}

function outdated({ model, id }: InstanceKey, path: string): StageError {
  const message =
    `${named(model, id)} was given its ${path} before a migration converted that field. ` +
    'Check that the value still means what was intended, and then retry or set it again.';
  return new StageError('HISTORY', message, { places: [{ model, id, path }] });
}
