import { type BackRepo, backRepoKit, type Migration, Stage } from '../index.js';
import { expectEqual } from './expectations.js';
import { conformanceModels, Group } from './models.js';

/** One empty storage, made for one test. */
export interface ConformanceTarget {
  /** A back repo on this storage, as another process would make it. It is called many times. */
  connect(): BackRepo;
  /** Frees the storage, after every stage has been closed. */
  dispose?(): void | Promise<void>;
}

/** A stage of the suite's models. */
export type TrialStage = Stage<typeof conformanceModels>;

/** One check of the suite, and the optional capability that it needs. Of a list, any one will do. */
export interface Check {
  readonly name: string;
  readonly needs?: keyof BackRepo | readonly (keyof BackRepo)[];
  run(trial: Trial): Promise<void>;
}

/** Opens stages on one storage, and closes them at the end. */
export class Trial {
  readonly target: ConformanceTarget;
  readonly #stages: { close(): Promise<void> }[] = [];

  constructor(target: ConformanceTarget) {
    this.target = target;
  }

  open(
    options: { backRepo?: BackRepo; live?: boolean; partial?: boolean } = {},
  ): Promise<TrialStage> {
    return this.openWith(conformanceModels, options);
  }

  async openWith<Models extends object>(
    models: Models,
    options: {
      backRepo?: BackRepo;
      live?: boolean;
      partial?: boolean;
      migrations?: Migration[];
    } = {},
  ): Promise<Stage<Models>> {
    const backRepo = options.backRepo ?? this.target.connect();
    const stage = await Stage.open(models, { ...options, backRepo });
    this.#stages.push(stage);
    return stage;
  }

  /** A back repo that is opened as a partial stage would open it. */
  async selecting(): Promise<BackRepo & Required<Pick<BackRepo, 'select'>>> {
    const backRepo = this.target.connect();
    await backRepo.open({ ...backRepoKit.contextOf(conformanceModels), partial: true });
    this.#stages.push(backRepo);
    return backRepo as BackRepo & Required<Pick<BackRepo, 'select'>>;
  }

  /** A stage that has nothing to do with the storage. */
  async scratch(): Promise<TrialStage> {
    const stage = await Stage.open(conformanceModels);
    this.#stages.push(stage);
    return stage;
  }

  /** A stage that has committed a group for each key, with the key as its id. */
  async seeded(...keys: string[]): Promise<TrialStage> {
    const stage = await this.open();
    for (const key of keys) stage.add(new Group({ id: key, key }));
    await stage.commit();
    return stage;
  }

  /** Commits, and expects a newly opened stage to hold just the same, which it returns. */
  async expectStored(stage: TrialStage): Promise<TrialStage> {
    await stage.commit();
    const fresh = await this.open();
    expectEqual(fresh.records(), stage.records(), 'What a new stage loads');
    expectEqual(fresh.revision, stage.revision, 'The revision that a new stage loads');
    return fresh;
  }

  async end(): Promise<void> {
    try {
      for (const stage of this.#stages) await stage.close();
    } finally {
      await this.target.dispose?.();
    }
  }
}

/** The group with this id, which a check has made sure of. */
export function group(stage: Pick<TrialStage, 'get'>, id: string): Group {
  const found = stage.get(Group, id);
  expectEqual(found?.id, id, 'The id of a group that should exist');
  return found as Group;
}
