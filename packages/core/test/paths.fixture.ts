import { type Instance, type ModelClass, type QueryOptions, Stage, type Where } from 'stagekit';
import * as models from './tracker.js';
import { Issue, User } from './tracker.js';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <A>() =>
  <B>(_value: B, ..._same: Same<A, B> extends true ? [] : ['differs']) => {};

const stage = await Stage.open(models);
const user = new User({ name: 'a' });

stage.query(Issue, { where: { 'project.team.name': 'Web', 'comments.*.author': user } });
stage.query(Issue, { where: { 'assignee.home.city': { startsWith: 'O' }, status: 'open' } });
stage.query(Issue, { where: { 'project.team.members.*.id': user.id, 'tags.*': { in: ['a'] } } });
stage.query(Issue, { where: { $or: [{ status: 'open' }, { 'assignee.name': null }] } });
stage.query(Issue, {
  where: { $not: { $or: [{ $and: [{ $not: { $or: [{ 'steps.0.hours': { gt: 1 } }] } }] }] } },
});
stage.query(Issue, { orderBy: 'assignee.name', locale: 'sv' });
stage.query(Issue, { where: { 'project.name': 'a' }, orderBy: 'assignee.name' });
stage.query(Issue, {
  where: { status: 'open' },
  orderBy: ['assignee.name', { 'project.name': 'desc' }, 'rank', { due: 'asc' }],
});
stage.query(Issue, {
  where: (issue) => issue.title.length > 1,
  orderBy: { 'project.name': 'desc' },
});
stage.find(Issue, { 'project.name': 'a' })?.title;

// @ts-expect-error
stage.query(Issue, { where: { 'project.taem.name': 'Web' } });
// @ts-expect-error
stage.query(Issue, { where: { 'project.team.name': 5 } });
// @ts-expect-error
stage.query(Issue, { where: { 'comments.author': user } });
// @ts-expect-error
stage.query(Issue, { where: { titel: 'a' } });
// @ts-expect-error
stage.query(Issue, { where: { $or: [{ status: 'open' }, { $not: { 'assignee.nmae': 'a' } }] } });
// @ts-expect-error
stage.query(Issue, { where: { $or: [{ status: 'shut' }] } });
// @ts-expect-error
stage.query(Issue, { orderBy: 'assignee.nmae' });
// @ts-expect-error
stage.query(Issue, { orderBy: [{ 'assignee.nmae': 'desc' }] });
// @ts-expect-error
stage.query(Issue, { orderBy: 'length' });
// @ts-expect-error
stage.find(Issue, { 'project.nmae': 'a' });

const saved: Where<Issue, 'project.name'> = { 'project.name': 'a', status: 'open' };
stage.query(Issue, { where: saved });
const inferred = { 'project.name': 'a' };
stage.query(Issue, { where: inferred });
export const wrapped = <T extends Instance>(model: ModelClass<T>, options: QueryOptions<T>) =>
  stage.query(model, options).rows;
stage.query(Issue, { where: JSON.parse('{}'), orderBy: JSON.parse('[]') });

const all = stage.query(Issue);
is<(string | null)[]>()(all.pluck('project.team.name'));
is<string[]>()(all.distinct('tags.*'));
is<Map<User | null, Issue[]>>()(all.groupBy('comments.*.author'));
is<Map<string, number>>()(all.countBy('title'));
is<number>()(all.sum('steps.*.hours'));
is<bigint>()(all.sum('views'));
is<Date | undefined>()(all.max('seen'));
// @ts-expect-error
all.pluck('tags.0');
// @ts-expect-error
all.min('steps.*.huors');

const board = await stage.load(Issue, {
  where: { 'project.name': 'a' },
  orderBy: 'assignee.name',
  include: ['assignee', 'comments.author'],
});
is<readonly Issue[]>()(board.rows);
is<Issue | undefined>()(await stage.load(Issue, 'a', { include: ['project.team.members'] }));
stage.release(board);
// @ts-expect-error
stage.load(Issue, { include: ['assignee', 'comments.autor'] });
// @ts-expect-error
stage.load(Issue, 'a', { include: ['title'] });
