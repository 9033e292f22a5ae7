import {
  backRepoKit as kit,
  type ModelDescription,
  type OpenContext,
  SchemaError,
} from '@stagekit/core';
import type { Versions } from './migrating.js';

/** The models that a back repo was opened with, and how they descend from those stored before. */
export class Build {
  readonly #lineages = new Map<number, kit.Lineage>();

  constructor(
    readonly context: OpenContext,
    private readonly versions: Versions,
  ) {}

  get version(): number {
    return this.versions.length;
  }

  model(name: string): ModelDescription {
    const found = this.context.schema.find((model) => model.name === name);
    if (found) return found;
    throw new SchemaError(`The back repo has no model ${name}. Open it with that model first.`);
  }

  /** How to read what was logged under this version. */
  lineageFrom(version: number): kit.Lineage {
    const lineage =
      this.#lineages.get(version) ??
      new kit.Lineage(this.versions.slice(version - 1), this.context);
    this.#lineages.set(version, lineage);
    return lineage;
  }
}
