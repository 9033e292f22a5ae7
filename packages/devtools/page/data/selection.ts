import { useCallback, useMemo, useState } from 'react';
import type { Choice, Criteria } from '../../src/shared/questions.js';
import { useAnswer } from '../session/answers.js';

/** The ticked rows. Only those that match count, so nothing out of view is changed. */
export interface Selection {
  readonly criteria: Criteria;
  readonly count: number;
  readonly isAll: boolean;
  has(id: string): boolean;
  set(ids: readonly string[], isSelected: boolean): void;
  /** Ticks all that match, loaded or not, or none. */
  setAll(isSelected: boolean): void;
}

const NONE: Choice = { kind: 'only', ids: [] };

export function useSelection({ model, search, filters }: Criteria): Selection {
  const scope = JSON.stringify([search, filters]);
  const [state, setState] = useState({ scope, choice: NONE });
  // "All" meant the rows that matched then, and must not spread to others.
  if (state.scope !== scope)
    setState({ scope, choice: state.choice.kind === 'only' ? state.choice : NONE });
  const { choice } = state;
  const set = useCallback((given: readonly string[], isSelected: boolean) => {
    setState(({ scope, choice: { kind, ids } }) => {
      const listed = new Set(ids);
      for (const id of given) listed[isSelected === (kind === 'only') ? 'add' : 'delete'](id);
      return { scope, choice: { kind, ids: [...listed] } };
    });
  }, []);
  const listed = useMemo(() => new Set(choice.ids), [choice]);
  const criteria = { model, search, filters, choice };
  const isEmpty = choice.kind === 'only' && listed.size === 0;
  const { value } = useAnswer('rows', isEmpty ? undefined : { ...criteria, limit: 0 });
  return {
    criteria,
    count: value?.count ?? 0,
    isAll: choice.kind === 'except' && listed.size === 0,
    has: (id) => listed.has(id) === (choice.kind === 'only'),
    set,
    setAll: (isSelected) =>
      setState({ scope, choice: isSelected ? { kind: 'except', ids: [] } : NONE }),
  };
}
