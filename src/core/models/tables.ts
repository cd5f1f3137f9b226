/** Short ways to describe parameters that come in rows, which the page shows as a grid of fields. */
import type { Path, Table } from './family.ts';

/**
 * The paths of some fields in each item of the list that the parameters hold under `key`.
 *
 * @example fieldRows('terms', [first], ['weight', 'time']) // [[['terms', 0, 'weight'], ['terms', 0, 'time']]]
 */
export const fieldRows = (key: string, items: readonly unknown[], fields: string[]): Path[][] =>
  items.map((_, i) => fields.map((field) => [key, i, field]));

/** Offers to add a row while there are fewer than `most`, and to remove one while there are more than `least`. */
export function rowEdits<P>(
  rows: number,
  [least, most]: [number, number],
  add: () => P,
  remove: (row: number) => P,
): Pick<Table<P>, 'add' | 'remove'> {
  return { ...(rows < most && { add }), ...(rows > least && { remove }) };
}

/** A square matrix without one state's row and column. */
export const withoutRowAndColumn = <T>(matrix: T[][], state: number): T[][] =>
  matrix.toSpliced(state, 1).map((row) => row.toSpliced(state, 1));

/** A square matrix of parameters under `key`, without its diagonal unless that is asked for. */
export function squareTable<P>(
  key: string,
  size: number,
  title: string,
  help: string,
  diagonal = false,
): Table<P> {
  const states = Array.from({ length: size }, (_, i) => i);
  return {
    title,
    help,
    columns: states.map((j) => `to ${j + 1}`),
    rows: states.map((i) => states.map((j) => (i === j && !diagonal ? null : [key, i, j]))),
  };
}
