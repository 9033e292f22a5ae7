import type { Instance } from '@stagekit/core';
import { useStage } from '@stagekit/react';
import { useCallback, useState } from 'react';
import type { Criteria } from '../../src/shared/questions.js';
import { type Answered, askAbout, useFollowed } from '../session/answers.js';
import { hold, peek } from '../session/loading.js';
import { useSession, useShape } from '../session/session.js';

/** The rows that some criteria leave, of which the stage holds those around the ones in sight. */
export interface Rows {
  /** What they were asked for by. */
  readonly criteria: Criteria;
  readonly count: number;
  /** It is `undefined` while the row is not loaded. */
  at(index: number): Instance | undefined;
  /** Says which rows are in sight, so that those are loaded and others released. */
  show(first: number, last: number): void;
}

/** Rows are loaded in whole blocks, with one to spare on each side. */
const BLOCK = 30;

export function useRows(criteria: Criteria): Answered<Rows> {
  const session = useSession();
  const stage = useStage();
  const { name: model, fields, modelClass } = useShape(criteria.model);
  const asked = JSON.stringify(criteria);
  const [sight, setSight] = useState({ asked, offset: 0, limit: 2 * BLOCK });
  const { offset, limit } = sight.asked === asked ? sight : { ...sight, offset: 0 };
  const show = useCallback(
    (first: number, last: number) => {
      const offset = Math.max(0, Math.floor(first / BLOCK) - 1) * BLOCK;
      const limit = (Math.floor(last / BLOCK) + 2) * BLOCK - offset;
      const next = { asked, offset, limit };
      setSight((now) => (JSON.stringify(now) === JSON.stringify(next) ? now : next));
    },
    [asked],
  );
  const load = async (): Promise<Rows & { release(): void }> => {
    const { count, ids } = await askAbout(session, stage, 'rows', { ...criteria, offset, limit });
    const refs = fields.filter(({ kind }) => kind === 'ref').map(({ name }) => name);
    const keys = ids.map((id) => ({ model, id }));
    const at = (index: number): Instance | undefined => {
      const id = ids[index - offset];
      return (id !== undefined && peek(stage, modelClass, id)) || undefined;
    };
    return { criteria, count, at, show, release: await hold(stage, keys, refs) };
  };
  return useFollowed(`${offset} ${limit} ${asked}`, load, (rows) => rows.release());
}
