import { IntegrityError } from '@stagekit/core';

interface Ids<Place> {
  readonly declared: Map<string, Place>;
  /** Ids that were referred to and are not declared yet. */
  readonly awaited: Map<string, readonly [place: Place, field: string | undefined]>;
}

/** Checks the ids of a file as it is read, so that a fault can be given its place in the file. */
export class IdLedger<Place> {
  readonly #byModel = new Map<string, Ids<Place>>();
  readonly #show: (place: Place, field?: string) => string;

  constructor(show: (place: Place, field?: string) => string) {
    this.#show = show;
  }

  declare(model: string, id: string, place: Place): void {
    const { declared, awaited } = this.#idsOf(model);
    const earlier = declared.get(id);
    if (earlier !== undefined) {
      throw new IntegrityError(
        `${this.#show(place, 'id')}: ${model} ${JSON.stringify(id)} is already at ` +
          `${this.#show(earlier)}. Remove one, or give it another id.`,
      );
    }
    declared.set(id, place);
    if (awaited.size > 0) awaited.delete(id);
  }

  refer(model: string, id: string, place: Place, field?: string): void {
    const { declared, awaited } = this.#idsOf(model);
    if (!declared.has(id) && !awaited.has(id)) awaited.set(id, [place, field]);
  }

  /** Refuses a ref to an id that the file never declared. */
  close(): void {
    for (const [model, { awaited }] of this.#byModel) {
      for (const [id, [place, field]] of awaited) {
        throw new IntegrityError(
          `${this.#show(place, field)}: ${model} ${JSON.stringify(id)} is referred to, but is not in ` +
            'the backup. Add it, or remove the ref.',
        );
      }
    }
  }

  #idsOf(model: string): Ids<Place> {
    let ids = this.#byModel.get(model);
    if (!ids) {
      ids = { declared: new Map(), awaited: new Map() };
      this.#byModel.set(model, ids);
    }
    return ids;
  }
}
