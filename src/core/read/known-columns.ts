/** Finding the columns that a tool is known to write. */
import type { TableColumn } from './table.ts';
import { plainUnit } from './value-units.ts';

/** The index of the first of these names that the table has, with this type if one is given. */
export function findNamed(
  columns: TableColumn[],
  names: string[],
  type?: TableColumn['type'],
): number | null {
  const indices = names.map((name) =>
    columns.findIndex(
      (column) => column.name.toLowerCase() === name.toLowerCase() && column.type === (type ?? column.type),
    ),
  );
  return indices.find((index) => index >= 0) ?? null;
}

/** Finds a column of numbers by name, and gives it its unit. */
export function withUnit(columns: TableColumn[], names: string[], unit: string): number | null {
  const index = findNamed(columns, names, 'number');
  if (index !== null) columns[index].unit = plainUnit(unit);
  return index;
}
