import { posix } from 'node:path';
import { limits } from '../limits.js';
import { Archive, type Attributes, damaged } from './archive.js';
import { CellText, unescaped } from './cell-text.js';
import { fillMerged } from './merged-cells.js';
import { type Reading, readNumberFormats } from './number-formats.js';
import {
  checkCells,
  type RawRow,
  type RawTable,
  type TableOptions,
  type TableSource,
} from './raw-table.js';
import { type Shared, SheetReader } from './sheet-reader.js';

/** A link from one part of a workbook to another. */
interface Relation {
  readonly type: string;
  readonly part: string;
}

async function relationsOf(archive: Archive, part: string): Promise<Map<string, Relation>> {
  const { dir, base } = posix.parse(part);
  const relations = new Map<string, Relation>();
  await archive.read(posix.join(dir, '_rels', `${base}.rels`), {
    open(element, { Id = '', Type = '', Target = '' }) {
      if (element !== 'Relationship') return;
      const target = posix.resolve('/', dir, Target).slice(1);
      relations.set(Id, { type: posix.basename(Type), part: target });
    },
  });
  return relations;
}

function partOfType(relations: Map<string, Relation>, wanted: string): string | undefined {
  return [...relations.values()].find(({ type }) => type === wanted)?.part;
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  const text = new CellText();
  await archive.read(part, {
    open: (element) => text.open(element),
    text: (run) => text.text(run),
    close: (element) => (element === 'si' ? strings.push(text.take()) : text.close(element)),
  });
  return strings;
}

/** Opens the sheets of an xlsx file, in the order of their tabs. */
export async function openWorkbook(
  path: string,
  { keepZeros = false, ...options }: TableOptions & Partial<Pick<Reading, 'keepZeros'>>,
): Promise<TableSource[]> {
  const archive = await Archive.open(path, options);
  const main = partOfType(await relationsOf(archive, ''), 'officeDocument') ?? 'xl/workbook.xml';
  const relations = await relationsOf(archive, main);
  const tabs: Attributes[] = [];
  let from1904 = false;
  await archive.read(main, {
    open(element, attributes) {
      if (element === 'sheet') tabs.push(attributes);
      if (element === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
    },
  });
  if (tabs.length === 0) throw damaged(path, 'it has no sheets');

  const [strings, styles] = ['sharedStrings', 'styles'].map((type) => partOfType(relations, type));
  let cells = 0;
  const shared: Shared = {
    strings: strings ? await readStrings(archive, strings) : [],
    styles: styles ? await readNumberFormats(archive, styles, { from1904, keepZeros }) : [],
    spend(more) {
      cells += more;
      checkCells(path, cells, options.cells ?? limits.cells);
    },
  };

  const taken = new Set<string>();
  return tabs.flatMap((tab): TableSource[] => {
    const name = unescaped(tab.name ?? '');
    const id = Object.entries(tab).find(([key]) => key.endsWith(':id'))?.[1] ?? '';
    const relation = relations.get(id);
    // A part that served many tabs would be unzipped for each, and so get past the limits.
    if (!relation || taken.has(relation.part.toLowerCase())) {
      throw damaged(path, `the sheet "${name}" has no part of its own`);
    }
    taken.add(relation.part.toLowerCase());
    if (relation.type !== 'worksheet') return [];
    const place = `${path}, sheet ${JSON.stringify(name)}`;
    const eachRow: TableSource['eachRow'] = (take) =>
      archive.read(relation.part, new SheetReader(place, shared, take));
    const whole = async (): Promise<RawTable> => {
      const rows: RawRow[] = [];
      const reader = new SheetReader(place, shared, (row) => rows.push(row));
      await archive.read(relation.part, reader);
      fillMerged(rows, reader.merges, shared.spend);
      return { name, rows, note: reader.note };
    };
    return [{ name, place, eachRow, whole }];
  });
}
