import { model, t } from 'stagekit';

export class Person extends model('Person', {
  name: t.string().default('').index(),
  bio: t.string().default(''),
}) {}

export class Post extends model('Post', {
  text: t.string().default(''),
  author: t.ref(() => Person, { onDelete: 'cascade' }),
}) {}

export class Club extends model('Club', {
  name: t.string().default(''),
  head: t.ref(() => Person).optional(),
  members: t.refs(() => Person),
}) {}

export class Invoice extends model('Invoice', { payer: t.ref(() => Person) }) {}

export const models = { Person, Post, Club, Invoice };

export const ADA = { model: 'Person', id: 'ada' };
export const POST = { model: 'Post', id: 'post' };

/** Every value of Ada and her post has this in it, and no other value has. */
export const SECRET = 'SECRET';

/** Makes three commits, the last of which the log keeps as a patch. */
export async function seed(stage) {
  const ada = new Person({ id: 'ada', name: 'SECRET Ada', bio: 'SECRET start '.repeat(800) });
  const bob = new Person({ id: 'bob', name: 'Bob' });
  stage.add(new Club({ id: 'club', name: 'Chess', head: ada, members: [ada, bob] }));
  stage.add(new Post({ id: 'post', text: 'SECRET post', author: ada }));
  await stage.commit();
  Object.assign(ada, { name: 'SECRET Lovelace' });
  bob.name = 'Robert';
  await stage.commit();
  ada.bio = ada.bio.replace('SECRET start', 'SECRET edit');
  await stage.commit();
  return stage;
}

/** All that a stage gives of the present and of the revisions from `first` on, as text. */
export async function told(stage, first = 0) {
  const all = [stage.records(), stage.status(), stage.conflicts, await stage.log()];
  for (let revision = first; revision <= stage.revision; revision++) {
    const past = await stage.at(revision);
    all.push(past.records(), await stage.diff(first, revision), await stage.diff(revision));
    await past.close();
  }
  return JSON.stringify(all);
}

export const idsIn = (stage) => stage.records().map(({ id }) => id);
