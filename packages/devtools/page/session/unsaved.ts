// Typing that is not on the stage yet is never dropped without a question. Whatever holds some says
// so with `useUnsaved`, and each way to lose it passes through here: a link, Back, a reload.
import { useEffect, useEffectEvent } from 'react';
import { Store } from './store.js';

/** A change of address. It is a traversal if it comes from the browser's Back or Forward. */
export interface Move {
  readonly from: URL;
  readonly to: URL;
  readonly isTraversal: boolean;
}

/** A form or a control that may hold typing. */
export interface Holder {
  /** Stages what it can, and names what is left, such as `the new Book`. */
  settle(move?: Move): string | undefined;
  /** Whether it stays on the page. By default it does while the view and the open instance do. */
  survives?(move: Move): boolean;
  /** Before a commit, does what its own button would. */
  submit?(): void;
}

/** What the person is being asked. */
export interface Question {
  readonly about: 'loss' | 'commit';
  readonly left: readonly string[];
  proceed(): void;
}

export const question = new Store<Question | undefined>(undefined);

const holders = new Set<() => Holder>();

/** Whether a move leaves the view, the branch, the revision and the open instance as they are. */
export function staysPut({ from, to }: Move): boolean {
  const keeps = (name: string): boolean =>
    from.searchParams.get(name) === to.searchParams.get(name);
  return from.pathname === to.pathname && keeps('open') && keeps('at') && keeps('branch');
}

/** Has the page ask before what this component holds is lost, or left out of a commit. */
export function useUnsaved(holder: Holder): void {
  const latest = useEffectEvent(() => holder);
  useEffect(() => {
    const read = (): Holder => latest();
    holders.add(read);
    return () => void holders.delete(read);
  }, []);
}

/** Settles the holders that a move would take away, or all of them, and names what is left. */
export function settle(move?: Move): string[] {
  const left = [...holders]
    .map((read) => read())
    .filter(({ survives = staysPut }) => !move || !survives(move))
    .flatMap((holder) => holder.settle(move) ?? []);
  return [...new Set(left)];
}

/** Has each holder do what its own button would. */
export function submitAll(): void {
  for (const read of [...holders]) read().submit?.();
}

/** Goes ahead at once if nothing is `left`, and otherwise if the person agrees to lose it. */
export function askBeforeLosing(left: readonly string[], proceed: () => void): void {
  if (left.length === 0) proceed();
  else question.set({ about: 'loss', left, proceed });
}

/** Holds back each change of address that would lose typing. Call it once. */
export function guardNavigation(): void {
  let from = new URL(location.href);
  let isAgreed = false;
  const push = history.pushState.bind(history);
  // The router offers no hook that all its links and calls pass, and itself listens in this way.
  for (const name of ['pushState', 'replaceState'] as const) {
    const go = history[name].bind(history);
    history[name] = (state, unused, url) => {
      const to = new URL(url ?? from, from);
      askBeforeLosing(settle({ from, to, isTraversal: false }), () => {
        from = to;
        go(state, unused, to);
      });
    };
  }
  const onTraversal = (event: Event): void => {
    const to = new URL(location.href);
    const left = isAgreed ? [] : settle({ from, to, isTraversal: true });
    isAgreed = false;
    if (left.length === 0) {
      from = to;
      return;
    }
    // A traversal cannot be refused. The address is put back before the router sees it.
    event.stopImmediatePropagation();
    push(null, '', from);
    askBeforeLosing(left, () => {
      isAgreed = true;
      history.back();
    });
  };
  addEventListener('popstate', onTraversal, { capture: true });
  addEventListener('beforeunload', (event) => settle().length > 0 && event.preventDefault());
}
