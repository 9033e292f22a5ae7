import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../scripts/lib/run.js';
import { root } from '../../scripts/lib/workspace.js';
import type { Row, Subject } from '../lib/row.js';

/** Each model has nested values, and is joined to its neighbours in one ring of relations. */
function declaration(at: number, count: number): string {
  return `export class M${at} extends model('M${at}', {
  title${at}: t.string().unique(),
  stock: t.int().default(0),
  state: t.enum(['new${at}', 'used']),
  address: t.object({ city: t.string(), floor${at}: t.int().optional() }),
  comments: t.array(t.object({ text${at}: t.string(), likes: t.int() })).default([]),
  next: t.ref(() => M${(at + 1) % count}).optional(),
  before: t.inverse(() => M${(at + count - 1) % count}, 'next'),
}) {}`;
}

function uses(at: number): string {
  return `stage.on('change', 'M${at}.stock', (e) => e.instance.title${at}.length);
stage.on('change', 'M${at}.comments.*.text${at}', (e) => e.newValue?.length);
stage.on('push', 'M${at}.comments', (e) => e.added.length);
// @ts-expect-error
stage.on('change', 'M${at}.address.town', () => {});
stage.query(M${at}, { where: { stock: { gt: 1 } }, orderBy: 'title${at}' }).rows[0]?.next?.stock;
stage.add(new M${at}({ title${at}: '', state: 'used', address: { city: '' } }));`;
}

function pathUses(at: number, count: number): string {
  const [next, after, before] = [at + 1, at + 2, at + count - 1].map((other) => other % count);
  return `stage.query(M${at}, {
  where: { $or: [{ 'next.next.title${after}': 'a' }, { 'before.*.comments.*.text${before}': { ne: '' } }] },
  orderBy: 'next.address.floor${next}',
}).pluck('next.address.city')[0]?.length;
// @ts-expect-error
stage.find(M${at}, { 'next.address.town': 'a' });`;
}

/** The time that `tsc` reports for checking alone. Its start-up would flatter the ratio. */
function checking(count: number, more?: typeof pathUses): Subject {
  return async () => {
    const each = Array.from({ length: count }, (_, at) => at);
    const program = [
      "import { model, Stage, t } from 'stagekit';",
      ...each.map((at) => declaration(at, count)),
      `const stage = await Stage.open({ ${each.map((at) => `M${at}`)} });`,
      "stage.on('change', '*.stock', (e) => e.instance.stock);",
      ...each.map(uses),
      ...each.map((at) => more?.(at, count) ?? ''),
    ];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: 'ES2022',
      module: 'NodeNext',
      types: [],
      paths: { stagekit: [join(root, 'dist/core/index.d.ts')] },
    };
    writeFileSync('program.mts', program.join('\n'));
    writeFileSync('tsconfig.json', JSON.stringify({ compilerOptions, files: ['program.mts'] }));
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const report = run(process.execPath, [tsc, '--diagnostics'], { stdio: 'pipe' });
    const seconds = /^Check time: +([\d.]+)s/m.exec(report)?.[1];
    assert(seconds, report);
    return 1000 * Number(seconds);
  };
}

/** The compiler's work grows no faster than the schema. */
export const rows: Row[] = [
  {
    name: 'type-check',
    title: 'Type-check 100 models, each with typed selectors and a query',
    unit: 'ms',
    target: 10,
    floor: ['10 models', checking(10)],
    stagekit: checking(100),
  },
  {
    name: 'type-check-paths',
    title: 'Type-check those 100 models with five paths each as well',
    unit: 'ms',
    target: 2,
    floor: ['no paths', checking(100)],
    stagekit: checking(100, pathUses),
  },
];
