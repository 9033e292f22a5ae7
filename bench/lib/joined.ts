/** Tasks in projects in teams. Each project has ten tasks, and each team ten projects. */
export interface Company {
  readonly teams: readonly { readonly id: string; readonly name: string }[];
  readonly projects: readonly { readonly id: string; readonly team: string }[];
  readonly tasks: readonly { readonly id: string; readonly project: string }[];
}

/** A live query of the tasks whose project is in the team that has this name. */
export const TEAM_NAME = 'Team 0';

/** Opens that query, whose subscriber passes on how many rows it has. It gives the edit to time. */
export type OpenJoined = (
  company: Company,
  onCount: (count: number) => void,
) => Promise<(project: string, team: string) => unknown>;

export function company(tasks: number): Company {
  const each = <T>(length: number, make: (at: number) => T): T[] =>
    Array.from({ length }, (_, at) => make(at));
  return {
    teams: each(tasks / 100, (at) => ({ id: `t${at}`, name: `Team ${at}` })),
    projects: each(tasks / 10, (at) => ({ id: `p${at}`, team: `t${Math.floor(at / 10)}` })),
    tasks: each(tasks, (at) => ({ id: `k${at}`, project: `p${Math.floor(at / 10)}` })),
  };
}
