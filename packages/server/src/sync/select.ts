import {
  FormatError,
  type JsonObject,
  backRepoKit as kit,
  LimitError,
  queryKit,
  type Row,
  type Stage,
  StageError,
} from '@stagekit/core';
import { wholeNumber } from '../guards/body.js';
import { Search, type SearchOptions } from '../guards/search.js';

import type { Call, Service } from '../service.js';
import type { Picked } from '../wire/protocol.js';
import { type Client, headFor } from './clients.js';
import type { Feed } from './feed.js';
import { readAt, stored } from './past.js';
import type { Spans } from './spans.js';
import { showRows, stateFor } from './state.js';

/** What starting on a selection counts as, however few rows it finds. */
const STEPS_TO_START = 50;

/** Answers `POST select`. */
export async function select(
  call: Call,
  { spans, feed }: { readonly spans: Spans; readonly feed: Feed },
  client: Client,
  query: Record<string, string>,
  body: JsonObject,
): Promise<Picked | 'lost' | 'pruned'> {
  const { service } = call;
  const inquiries = inquiriesIn(service, body);
  const revision = wholeNumber('from', query.from);
  // A stage that stands on a commit has its mark. One that only looks back at it does not.
  const isHistory = query.base === undefined;
  // If the right came back before the client pulled, no news would bring it the row.
  let isIncomplete = false;
  const onWithheld = (): void => {
    isIncomplete = !isHistory;
  };
  const answer = (
    then: Stage,
    now: Stage,
  ): queryKit.Gathered & kit.Base & { lastOrder: number } => ({
    ...kit.baseOf(then),
    ...gathered(service, client, inquiries, then, { today: now, isHistory, onWithheld }),
    lastOrder: new queryKit.RowView(then).lastOrder,
  });
  const asOf = async (base: kit.Base): Promise<ReturnType<typeof answer> | 'lost' | 'pruned'> => {
    const latest = await service.readCommitted((view) => kit.baseOf(view));
    if (base.revision > latest.revision) return 'lost';
    if (client.hasOtherRights && !isHistory) return 'pruned';
    const start = feed.furthestLike(client, base);
    const isLatest = start.revision === latest.revision && start.mark === latest.mark;
    const kept = isLatest || (await stored(spans.between(start, start.revision)));
    if (typeof kept === 'string') return kept;
    const revisions = [start.revision, Math.max(start.revision, latest.revision)];
    const found = await readAt(service.stage, revisions, (then, now) =>
      answer(then as Stage, now as Stage),
    );
    return found === 'pruned' || isIncomplete ? 'pruned' : { ...found, ...base };
  };
  const found = await (revision === undefined
    ? service.readCommitted((view) => answer(view, view))
    : asOf({ revision, mark: client.mark }));
  if (typeof found === 'string') return found;
  await showRows(call, client, found.rows);
  feed.note(client, headFor(client, found));
  return { ...stateFor(client, found), picked: found.picked };
}

function inquiriesIn({ limits, models }: Service, { asks }: JsonObject): queryKit.Inquiry[] {
  if (!Array.isArray(asks)) throw new FormatError('A select needs a list of asks.');
  if (asks.length > limits.asks) {
    throw new LimitError(
      `This asks ${asks.length} questions at once, and the server takes ${limits.asks}. Release some loads, or raise limits.asks.`,
    );
  }
  return (asks as (queryKit.Ask | null)[]).map((ask) => {
    const model = ask && models.get(ask.model);
    if (!model) throw new FormatError(`There is no model ${JSON.stringify(ask?.model)} to load.`);
    try {
      return queryKit.inquiryOf(model.info, ask);
    } catch (cause) {
      if (!(cause instanceof StageError) || cause instanceof LimitError) throw cause;
      throw new FormatError(cause.message);
    }
  });
}

/** Only work on readable rows is counted, so that a refusal tells nothing of the others. */
function gathered(
  { limits }: Service,
  { sight }: Client,
  inquiries: readonly queryKit.Inquiry[],
  then: Stage,
  options: Omit<SearchOptions, 'sight' | 'charge'>,
): queryKit.Gathered {
  let work = 0;
  const charge = (steps: number): void => {
    work += steps;
    if (work <= limits.work) return;
    throw new LimitError(
      `This load takes the server more than ${limits.work} steps. Narrow it by an indexed field, or raise limits.work.`,
    );
  };
  const search = new Search(then, { ...options, sight, charge });
  const found = new Set<string>();
  const run = (selection: queryKit.Selection): Row[] => {
    charge(STEPS_TO_START);
    return search.run(selection).map((row) => {
      if (found.add(`${selection.model.name}\0${row[0]}`).size <= limits.rows)
        return row.slice() as Row;
      throw new LimitError(
        `This load has more than ${limits.rows} instances. Give it a limit, or raise limits.rows.`,
      );
    });
  };
  const gathering = queryKit.gather(inquiries);
  let step = gathering.next([]);
  while (!step.done) step = gathering.next(step.value.map(run));
  return step.value;
}
