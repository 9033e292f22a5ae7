import { model, Stage, t } from 'stagekit';
import { backup, restore } from 'stagekit/backup';
import { sqlite } from 'stagekit/sqlite';
import { expect, test } from 'vitest';
import { scratchFolder } from './support/scratch-folder.js';

const LENGTH = 200_000;

class Link extends model('Link', {
  place: t.int(),
  next: t.ref(() => Link, { onDelete: 'cascade' }).optional(),
}) {}

/** Follows a chain, checks that it is whole and in order, and gives its last link. */
function walk(head) {
  let link = head;
  while (link.next?.place === link.place + 1) link = link.next;
  expect([head.place, link.place, link.next]).toEqual([0, LENGTH - 1, null]);
  return link;
}

test('a chain of 200,000 refs stages, copies, commits, backs up and cascades', async () => {
  const file = scratchFolder();
  const open = () => Stage.open({ Link }, { backRepo: sqlite(file('chain.db')) });
  let head = null;
  for (let place = LENGTH - 1; place >= 0; place--) head = new Link({ place, next: head });

  const stage = await open();
  stage.add(head);
  expect(stage.count(Link)).toBe(LENGTH);
  const copiedTail = walk(stage.copyBranch(head));
  expect(stage.has(copiedTail)).toBe(false);
  expect(copiedTail.id).not.toBe(walk(head).id);
  await stage.commit();
  await stage.close();

  const reopened = await open();
  await backup(reopened, file('chain.ts'));
  reopened.remove(walk(reopened.get(Link, head.id)));
  expect(reopened.count(Link)).toBe(0);
  await reopened.commit();
  await reopened.close();

  const emptied = await open();
  expect(emptied.count(Link)).toBe(0);
  await restore(emptied, file('chain.ts'));
  walk(emptied.get(Link, head.id));
  await emptied.close();
}, 300_000);
