import { ValidationError } from '@stagekit/core';
import { AccessError } from '@stagekit/server';
import { expect, test } from 'vitest';
import { Note, note, open, Pin, start } from './support.js';
import { access, change, Issue, retitle, startTeams, Team } from './teams.js';

const place = (model, id, path = '') => ({ model, id, path });
const placesOf = async (work) => (await (async () => work())().catch((error) => error)).places;

test('a stage says where a value, a unique rule or a removal fails', async () => {
  const stage = await open();
  const a = stage.add(note('a', { slug: 'one' }));
  stage.add(new Pin({ note: a }));
  await stage.commit();
  expect(await placesOf(() => a.tags.push(1))).toEqual([place('Note', 'a', 'tags.0')]);
  expect(await placesOf(() => stage.remove(a))).toEqual([place('Note', 'a')]);
  stage.add(note('b', { slug: 'one' }));
  expect(await placesOf(() => stage.commit())).toEqual([place('Note', 'b', 'slug')]);
});

test('a conflict has its places', async () => {
  const { connect } = await start({}, note('a'));
  const [first, second] = [await connect(), await connect()];
  [first.get(Note, 'a').title, second.get(Note, 'a').title] = ['One', 'Two'];
  await first.commit();
  expect(await placesOf(() => second.commit())).toEqual([place('Note', 'a', 'title')]);
});

test("a hook's veto is placed at its write, even if it throws one error for all", async () => {
  const closed = new AccessError('Closed.');
  const beforeCreate = ({ id }) => {
    throw id === 'long' ? new ValidationError('It', [{ path: 'title', message: 'long' }]) : closed;
  };
  const { connect } = await start({ hooks: { Note: { beforeCreate } } });
  const client = await connect();
  const add = (id) => placesOf(() => client.transaction((draft) => draft.add(note(id))));
  expect([await add('a'), await add('b'), await add('long')]).toEqual([
    [place('Note', 'a')],
    [place('Note', 'b')],
    [place('Note', 'long', 'title')],
  ]);
});

test('rules place what the caller wrote, and name nothing that is kept from them', async () => {
  const models = { ...access.models, Issue: { ...access.models.Issue, readOnly: ['title'] } };
  const beforeDelete = () => {
    throw new AccessError('Comments stay.');
  };
  const hooks = { Comment: { beforeDelete } };
  const { connect, reader } = await startTeams({ access: { ...access, models }, hooks });
  const ann = await connect('ann');
  const edit = (work) => placesOf(() => ann.transaction(work));
  expect(await edit(retitle('r1', 'New'))).toEqual([place('Issue', 'r1', 'title')]);
  expect(await edit((draft) => draft.add(new Team({ id: 'x' })))).toEqual([place('Team', 'x')]);
  expect(await edit((draft) => Object.assign(draft.get(Issue, 'r1'), { slug: 'taken' }))).toEqual([
    place('Issue', 'r1', 'slug'),
  ]);
  // It cascades to a private comment.
  expect(await edit((draft) => draft.remove(draft.get(Issue, 'r1')))).toEqual([]);
  const { commit } = await reader('ann');
  expect(await placesOf(() => commit(change('Issue', 'r1', 'note', null, 'Mine')))).toEqual([
    place('Issue', 'r1'),
  ]);
});
