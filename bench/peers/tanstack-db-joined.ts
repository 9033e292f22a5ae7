import {
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  eq,
  localOnlyCollectionOptions,
} from '@tanstack/db';
import { type OpenJoined, TEAM_NAME } from '../lib/joined.js';

const collectionOf = <T extends { id: string }>(rows: readonly T[]) =>
  createCollection(
    localOnlyCollectionOptions<T, string>({ getKey: ({ id }) => id, initialData: [...rows] }),
  );

/** Two inner joins, with an index on each side of both. */
export const openJoined: OpenJoined = async (company, onCount) => {
  const teams = collectionOf(company.teams);
  const projects = collectionOf(company.projects.map((project) => ({ ...project })));
  const tasks = collectionOf(company.tasks);
  const index = { indexType: BTreeIndex };
  teams.createIndex((team) => team.id, index);
  projects.createIndex((project) => project.id, index);
  projects.createIndex((project) => project.team, index);
  tasks.createIndex((task) => task.project, index);
  const live = createLiveQueryCollection((q) =>
    q
      .from({ task: tasks })
      .innerJoin({ project: projects }, ({ task, project }) => eq(task.project, project.id))
      .innerJoin({ team: teams }, ({ project, team }) => eq(project.team, team.id))
      .where(({ team }) => eq(team.name, TEAM_NAME))
      .select(({ task }) => ({ id: task.id })),
  );
  await live.preload();
  live.subscribeChanges(() => onCount(live.size), { includeInitialState: true });
  return (project, team) =>
    projects.update(project, (draft) => {
      draft.team = team;
    }).isPersisted.promise;
};
