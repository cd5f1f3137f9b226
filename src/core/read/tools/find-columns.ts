/** Finding the columns that a tool is known to write. */
import type { TableColumn } from '../table.ts';
import type { Names } from './tool.ts';

/** The indices of the columns with these names, in the order of the names. */
export function findAll(columns: TableColumn[], names: Names = []): number[] {
  return [names].flat().flatMap((wanted) =>
    columns.flatMap(({ name }, index) => {
      const same =
        typeof wanted === 'string' ? name.toLowerCase() === wanted.toLowerCase() : wanted.test(name);
      return same ? [index] : [];
    }),
  );
}

export const findNamed = (columns: TableColumn[], names?: Names) => findAll(columns, names).at(0);

export const findNumbers = (columns: TableColumn[], names?: Names) =>
  findAll(columns, names).filter((index) => columns[index].type === 'number');

export function columnNamed(columns: TableColumn[], names: Names): TableColumn | undefined {
  const index = findNamed(columns, names);
  return index === undefined ? undefined : columns[index];
}

/** The different texts in a column's first rows, in the order in which they come. */
export function textsIn(columns: TableColumn[], names: Names): string[] {
  return [...new Set(columnNamed(columns, names)?.texts)].filter((text) => text !== '');
}
