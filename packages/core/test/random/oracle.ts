import { IntegrityError } from '@stagekit/core';
import { Box, Item, Pin } from './operations.js';

/** The same rules as a stage, on plain objects and by scanning. */
export class Oracle {
  lists = { Box: [], Item: [], Pin: [] };

  all(M) {
    return this.lists[M.modelName];
  }

  create(M, init) {
    this.all(M).push(init);
  }

  remove(root) {
    const doomed = [root, ...this.all(Item).filter(({ box }) => box === root)];
    if (this.all(Pin).some(({ item }) => doomed.includes(item))) throw new IntegrityError('pinned');
    for (const M of [Box, Item, Pin])
      this.lists[M.modelName] = this.all(M).filter((each) => !doomed.includes(each));
    for (const item of this.all(Item)) {
      if (doomed.includes(item.next)) item.next = null;
      item.links = item.links.filter((link) => !doomed.includes(link));
    }
  }

  copy() {
    return Object.assign(new Oracle(), { lists: structuredClone(this.lists) });
  }

  hasDuplicateCode() {
    const codes = this.all(Box).flatMap(({ code }) => code ?? []);
    return new Set(codes).size < codes.length;
  }
}
