/** Finds everything in a JSON document that can be read as a table. */
import { isDate } from '../../base/dates.ts';
import { roleOfName } from '../column-names.ts';
import { isNumber } from '../text/numbers.ts';
import type { Strand } from './layout.ts';
import { childAt, isContainer, type Outline, type PathStep } from './outline.ts';
import { KIND } from './token.ts';

interface FoundTable {
  name: string;
  rows: number;
  strands: Strand[];
  notes?: string[];
}

/** An array of a few arrays longer than this holds columns, not rows. */
const WIDEST_ROW = 32;

const itemsOf = (node: Outline) => [...node.children.values()];
const isQuantity = (text: string) => isNumber(text) || isDate(text);
const nameOf = (path: PathStep[]) =>
  path.map((step) => (typeof step === 'number' ? step + 1 : step)).join('.');

/** An object whose names are numbers or dates, as pandas writes an index. */
function isIndexed(node: Outline): boolean {
  return (
    node.kind === KIND.object &&
    node.length > 0 &&
    [...node.children.keys()].every((name) => isQuantity(String(name)))
  );
}

const isList = (node: Outline) => (node.kind === KIND.array ? node.length > 0 : isIndexed(node));
const isColumn = (node: Outline) => isList(node) && !itemsOf(node).some(isContainer);

const holdsArray = (node: Outline): boolean =>
  itemsOf(node).some((child) => child.kind === KIND.array || holdsArray(child));

/** Whether a record has a number or a date outside its arrays. */
function hasQuantity(node: Outline, isRecord = true): boolean {
  if (!isContainer(node)) return isQuantity(node.text);
  return (isRecord || node.kind === KIND.object) && itemsOf(node).some((child) => hasQuantity(child, false));
}

/** A column may start with gaps, and have its numbers past the part that was kept. */
const mayHoldQuantities = (list: Outline) =>
  itemsOf(list).some((item) => hasQuantity(item)) ||
  itemsOf(list).every(({ text }) => /^(null|NaN)$/.test(text));

export const hasTime = (record: Outline) =>
  [...record.children].some(
    ([name, child]) => roleOfName(String(name)) === 'time' && hasQuantity(child, false),
  );

export function findTables(node: Outline, path: PathStep[] = []): FoundTable[] {
  const keyed = node.kind === KIND.object;
  const items = itemsOf(node);
  if (!isList(node) || (keyed && items.every(isColumn) && items.every(isIndexed))) {
    return keyed ? tablesInObject(node, path) : [];
  }
  const name = nameOf(path) || 'top level';
  const whole = node.length === items.length;
  if (
    !keyed &&
    whole &&
    items.every((item) => isColumn(item) && item.length > WIDEST_ROW && item.length === items[0].length)
  ) {
    const strands = items.map((_, i) => ({ path: [...path, i] }));
    return [
      {
        name,
        rows: items[0].length,
        strands,
        notes: ['Each of the long inner arrays was read as a column.'],
      },
    ];
  }
  const own = mayHoldQuantities(node) || (path.length === 0 && !items.some(holdsArray));
  const tables: FoundTable[] = own ? [{ name, rows: node.length, strands: [{ path, keyed }] }] : [];
  // Items with no time of their own may be wrappers, each around a series.
  if (own && (!whole || items.some(hasTime))) return tables;
  const wrappers = [...node.children].filter(([, item]) => item.kind === KIND.object || !own);
  const inner = wrappers.flatMap(([step, item]) => findTables(item, [...path, step]));
  const unseen = `Only the first ${items.length} items of "${name}" were searched for tables.`;
  return [...tables, ...inner.map((table) => (whole ? table : { ...table, notes: [unseen] }))];
}

function tablesInObject(node: Outline, path: PathStep[]): FoundTable[] {
  const split = splitTable(node, path);
  if (split) return [split];

  const groups = new Map<string, [PathStep, Outline][]>();
  const others: FoundTable[] = [];
  for (const [step, child] of node.children) {
    if (!isColumn(child)) {
      others.push(...findTables(child, [...path, step]));
      continue;
    }
    const shape = JSON.stringify([child.length, ...child.children.keys()].slice(0, 9));
    const group = groups.get(shape) ?? [];
    group.push([step, child]);
    groups.set(shape, group);
  }
  const measures = ([step, child]: [PathStep, Outline]) =>
    mayHoldQuantities(child) && !/(^|_)ids$/.test(String(step));
  const tables = [...groups.values()]
    .filter((group) => group.some(measures))
    .map((group) => ({
      name: group.map(([step]) => nameOf([...path, step])).join(', '),
      rows: group[0][1].length,
      strands: group.map(([step, { kind }]) => ({
        path: [...path, step],
        keyed: kind === KIND.object,
        name: String(step),
      })),
    }));
  const unseen = `Only the first ${node.children.size} members of "${nameOf(path) || 'top level'}" were read.`;
  const all: FoundTable[] = [...tables, ...others];
  return node.length > node.children.size && isIndexed(node)
    ? all.map((table) => ({ ...table, notes: [unseen] }))
    : all;
}

/** Rows as arrays, with their names apart: pandas' split orient, and the answers of many databases. */
function splitTable(node: Outline, path: PathStep[]): FoundTable | null {
  const names = childAt(node, 'columns');
  const step = ['data', 'values', 'rows'].find((name) => childAt(node, name, 0)?.kind === KIND.array);
  const rows = step && childAt(node, step);
  if (!rows || names?.kind !== KIND.array) return null;
  const itemNames = itemsOf(names).map(
    (item) => (childAt(item, 'name') ?? childAt(item, 'text') ?? item).text,
  );
  const index = childAt(node, 'index');
  const indexed = index?.kind === KIND.array && index.length === rows.length;
  return {
    name: nameOf([...path, step]),
    rows: rows.length,
    strands: [
      ...(indexed ? [{ path: [...path, 'index'], name: 'index' }] : []),
      { path: [...path, step], itemNames },
    ],
  };
}
