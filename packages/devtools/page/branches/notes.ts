import type { Decisions, Side } from '../../src/shared/protocol.js';
import { Store, useStore } from '../session/store.js';

/** What a reviewer has chosen and typed. It outlasts the view, which is left to mend a broken rule. */
export interface Notes {
  readonly each: Decisions['each'];
  /** The side for the conflicts that are not listed. It holds only for the edition in which it was chosen. */
  readonly rest?: { readonly side: Side; readonly edition: string } | undefined;
  readonly message: string;
}

const BLANK: Notes = { each: {}, message: '' };
const byBranch = new Store<ReadonlyMap<string, Notes>>(new Map());

export function useNotes(branch: string): Notes {
  return useStore(byBranch).get(branch) ?? BLANK;
}

export function keepNotes(branch: string, notes: Notes): void {
  byBranch.set(new Map(byBranch.value).set(branch, notes));
}

/** Forgets what was chosen and typed for a branch, once it is merged or deleted. */
export function dropNotes(branch: string): void {
  keepNotes(branch, BLANK);
}

export function isMergeMessageTyped(): boolean {
  return [...byBranch.value.values()].some(({ message }) => message.trim() !== '');
}
