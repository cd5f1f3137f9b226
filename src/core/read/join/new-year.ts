/** Files whose dates have no year, such as rotated syslogs. Each is read in the same year, though January may follow December. */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { present } from '../column-shapes.ts';
import type { Row, Table } from '../table.ts';
import type { Member } from './members.ts';

const YEAR = 365 * DAY_SECONDS;

/** Moves the files before a gap of more than half a year into the next year, which brings them closer to the rest. */
export function acrossNewYear(members: Member[], time: number | null): Member[] {
  if (time === null) return members;
  const starts = members.map(({ table, places }) => {
    const column = table.columns[places[time]] as Table['columns'][number] | undefined;
    return column?.clock?.lacks === 'year' ? Math.min(...present(column.sample)) : NaN;
  });
  const sorted = present(starts).sort((a, b) => a - b);
  const firstOld = sorted.find((start, i) => start - sorted[i - 1] > YEAR / 2 && start - sorted[0] < YEAR);
  return members.map((member, i) =>
    firstOld !== undefined && starts[i] < firstOld
      ? { ...member, table: yearLater(member.table, member.places[time]) }
      : member,
  );
}

function yearLater(table: Table, index: number): Table {
  const column = table.columns[index];
  return {
    ...table,
    columns: table.columns.with(index, { ...column, sample: column.sample.map((time) => time + YEAR) }),
    scan(selection, sink, progress) {
      const add = (row: Row) => {
        if (selection.time === index) row.time += YEAR;
        sink.add(row);
      };
      return table.scan(selection, { add, exclude: () => sink.exclude() }, progress);
    },
  };
}
