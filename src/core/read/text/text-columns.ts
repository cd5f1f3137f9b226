/** The columns of a text file: their names and types, and how their cells are spelled. */
import { isDate } from '../../base/dates.ts';
import { isAmount, numberPart, sampleAmounts } from '../cell-units.ts';
import { roleOfName } from '../column-names.ts';
import { distinctTexts } from '../distinct.ts';
import type { ReadOptions } from '../reading.ts';
import type { TableColumn } from '../table.ts';
import { withUnitFields } from './aligned-columns.ts';
import { findSpans, joinCells, type FieldSpan } from './date-columns.ts';
import { sampleDates } from './date-reader.ts';
import { columnNames } from './header.ts';
import type { TextLayout } from './layout.ts';
import { chooseMark, evidentMark, isMissing, type MarkChoice } from './numbers.ts';
import type { Dialect } from './row-splitter.ts';

export interface TextColumn extends TableColumn, FieldSpan, MarkChoice {}

export function describeColumns(layout: TextLayout, dialect: Dialect, options: ReadOptions): TextColumn[] {
  const found = findSpans(layout, dialect);
  const spans = withUnitFields(found, layout, dialect);
  const cells = spans.map((span) => layout.data.map((row) => joinCells(row.cells, span)));
  const names = columnNames(layout, spans, dialect);
  const types = cells.map((column, i) => typeOf(column, names[i] ?? ''));
  const { where } = options;
  const wanted = layout.data.map((row) => !where || row.cells.includes(where.equals));
  const elsewhere = evidentMark(
    cells
      .filter((_, i) => types[i] === 'number')
      .flat()
      .map(numberPart),
  );

  return spans.map((span, i) => {
    const named = Boolean(names[i]);
    const column = {
      ...span,
      name: named ? names[i] : `column ${i + 1}`,
      named,
      type: types[i],
      texts: cells[i].map((cell) => cell.trim()),
      distinct: distinctTexts(cells[i]),
    };
    if (types[i] === 'date') return { ...column, mark: '.', ...sampleDates(cells[i], options.dateOrder) };
    const choice = options.decimalMark
      ? { mark: options.decimalMark }
      : chooseMark(cells[i].map(numberPart), elsewhere, dialect.separator);
    const { sample, ...units } = sampleAmounts(
      cells[i],
      column.name,
      choice.mark,
      cells[i].filter((_, row) => wanted[row]),
    );
    return { ...column, ...choice, sample, ...(types[i] === 'number' && units) };
  });
}

/** Whether at least half of the cells pass. The tests are slow, so it tries each text once, and stops when it knows. */
function halfPass(cells: string[], test: (cell: string) => boolean): boolean {
  const counts = new Map<string, number>();
  for (const cell of cells) counts.set(cell, (counts.get(cell) ?? 0) + 1);
  let [passed, failed] = [0, 0];
  for (const [cell, count] of counts) {
    if (test(cell)) passed += count;
    else failed += count;
    if (2 * passed >= cells.length || 2 * failed > cells.length) break;
  }
  return 2 * passed >= cells.length;
}

function typeOf(cells: string[], name: string): TableColumn['type'] {
  const filled = cells.filter((cell) => !isMissing(cell));
  // A column that starts with numbers is one, so that the text further down is refused at its line.
  const most = (test: (cell: string) => boolean) => filled.slice(0, 2).every(test) || halfPass(filled, test);
  if (filled.length === 0) return 'text';
  if (most((cell) => isAmount(cell, name))) {
    // 20240131 is a date only under a header that says so; fourteen such digits are no accident.
    const plausible = roleOfName(name) === 'time' || filled[0].length >= 14;
    return plausible && filled.every(isDate) ? 'date' : 'number';
  }
  return most(isDate) ? 'date' : 'text';
}
