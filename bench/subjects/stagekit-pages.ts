import { Stage } from 'stagekit';
import {
  connect,
  type Engine,
  Issue,
  models,
  PAGE,
  type PageReader,
  Team,
} from '../lib/tracker.js';

/** A partial stage that loads each page and releases it. */
export async function openPages(engine: Engine, place: string): Promise<PageReader> {
  const stage = await Stage.open(models, { backRepo: connect(engine, place), partial: true });
  return {
    async page(team) {
      const board = await stage.load(Issue, {
        where: { team: Team.ref(team), status: { ne: 'done' } },
        orderBy: 'rank',
        limit: PAGE,
        include: ['team', 'assignee'],
      });
      const names = board.rows.map(({ assignee }) => assignee.name);
      stage.release(board);
      return names;
    },
    close: () => stage.close(),
  };
}
