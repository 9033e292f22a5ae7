import { model, Stage, t } from 'stagekit';
import { type OpenJoined, TEAM_NAME } from '../lib/joined.js';

class Team extends model('Team', { name: t.string() }) {}
class Project extends model('Project', { team: t.ref(() => Team) }) {}
class Task extends model('Task', { project: t.ref(() => Project) }) {}

export const openJoined: OpenJoined = async ({ teams, projects, tasks }, onCount) => {
  const stage = await Stage.open({ Team, Project, Task });
  for (const team of teams) stage.add(new Team(team));
  for (const { id, team } of projects) stage.add(new Project({ id, team: Team.ref(team) }));
  for (const { id, project } of tasks) stage.add(new Task({ id, project: Project.ref(project) }));
  await stage.commit();
  stage
    .query(Task, { where: { 'project.team.name': TEAM_NAME } })
    .subscribe((rows) => onCount(rows.length));
  return (project, team) => {
    (stage.get(Project, project) as Project).team = stage.get(Team, team) as Team;
  };
};
