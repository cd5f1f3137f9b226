/** Turns a tool's description into a table's hints, units, notes and doubts. */
import { quote } from '../../base/format.ts';
import { sum } from '../../numeric/matrix.ts';
import { mention } from '../column-names.ts';
import { epochUnit, present } from '../column-shapes.ts';
import { PER_SECOND } from '../details.ts';
import { doubt, referenceTo } from '../doubts.ts';
import type { Alternative, Doubt, ReadOptions } from '../reading.ts';
import type { DurationHint, Hints, RowFilter, Table, TableColumn } from '../table.ts';
import { plainUnit } from '../value-units.ts';
import { findAll, findNamed, findNumbers } from './find-columns.ts';
import { scanAsTool } from './tool-scan.ts';
import type { Filter, Tool, ToolReading } from './tool.ts';

/** These keep their own name in `source.format`, whichever tool's table they hold. */
const CONTAINERS = ['xlsx', 'parquet'];

export function applyTool(table: Table, tool: Tool, options: ReadOptions): Table {
  const { columns } = table;
  const reading: ToolReading = { ...tool, ...tool.refine?.(table, options) };
  for (const [names, unit] of reading.units ?? []) {
    for (const index of findNumbers(columns, names))
      columns[index].unit = typeof unit === 'string' ? plainUnit(unit) : unit;
  }
  const hints = { ...table.hints, ...hintsOf(columns, reading) };
  const notes = reading.note ? [`Recognised the table (${tool.label}): ${reading.note}.`] : [];
  const doubts = [
    ...rowDoubts(columns, reading, hints),
    ...rivalDoubts(columns, reading, hints),
    ...(reading.doubt ? [reading.doubt] : []),
  ];
  return {
    ...table,
    ...(!CONTAINERS.includes(table.format) && { format: tool.format ?? table.format, label: tool.label }),
    tool: tool.label,
    hints,
    async scan(selection, sink, progress) {
      const report = await scanAsTool({ table, reading, hints, options }, selection, sink, progress);
      const timeNotes = reading.timeNote && selection.time === hints.time ? [reading.timeNote] : [];
      return {
        ...report,
        notes: [...notes, ...timeNotes, ...report.notes],
        doubts: [...doubts, ...(report.doubts ?? [])],
      };
    },
  };
}

function hintsOf(columns: TableColumn[], reading: ToolReading): Hints {
  const { as, noun, meaning, missing, timeUnit } = reading;
  // A time column that cannot be read is still the one to name in the refusal.
  const clocks = findAll(columns, reading.time);
  const time = clocks.find((index) => columns[index].type !== 'text') ?? clocks.at(0);
  if (timeUnit) for (const index of clocks) columns[index].timeUnit = timeUnit;
  const found = findNumbers(columns, reading.value ?? []).at(0);
  const sizeless = reading.value === null || (reading.value !== undefined && as === 'times');
  // Starts that are worked out from ends in whole seconds are no finer than those.
  const hidesCoarseClock =
    reading.duration &&
    'endsAtTime' in reading.duration &&
    time !== undefined &&
    inWholeSeconds(columns[time]);
  const where = [reading.where ?? []].flat().map((filter) => rowFilter(columns, filter));
  return {
    as,
    noun,
    meaning: found === undefined ? undefined : meaning,
    missing,
    time,
    value: found ?? (sizeless ? null : undefined),
    where:
      where.find((filter) => filter && columns[filter.index].texts.includes(filter.equals)) ?? where.at(0),
    resolution: hidesCoarseClock ? 1 : undefined,
    duration: durationHint(columns, reading, time),
    client: findNamed(columns, reading.client),
    path: findNamed(columns, reading.path),
  };
}

const inWholeSeconds = ({ sample }: TableColumn) =>
  epochUnit(present(sample)) === 's' && present(sample).every(Number.isInteger);

function rowFilter(columns: TableColumn[], { column, equals }: Filter): RowFilter | undefined {
  const index = findNamed(columns, column);
  return index === undefined ? undefined : { index, equals };
}

function durationHint(
  columns: TableColumn[],
  { duration, where, timeUnit = 's' }: ToolReading,
  time: number | undefined,
): DurationHint | undefined {
  if (!duration) return undefined;
  if ('end' in duration) {
    const index = findNumbers(columns, duration.end).at(0);
    const timed = index !== undefined && time !== undefined && columns[time].type === 'number';
    return timed ? { index, start: time, perSecond: PER_SECOND[timeUnit] } : undefined;
  }
  const index = findNamed(columns, duration.column);
  if (index === undefined) return undefined;
  const hint = { index, perSecond: PER_SECOND[duration.unit] };
  if (duration.twin === undefined) return hint;
  const kept = where && rowFilter(columns, [where].flat()[0]);
  if (!kept || !columns[kept.index].texts.includes(duration.twin)) return undefined;
  return {
    ...hint,
    holdsFor: ({ where: chosen, value }) =>
      chosen?.index === kept.index && chosen.equals === kept.equals && value !== index,
  };
}

function rivalDoubts(columns: TableColumn[], { rivals, minorRival }: ToolReading, { value }: Hints): Doubt[] {
  if (typeof value !== 'number') return [];
  const total = (index: number) => sum(present(columns[index].sample));
  const others = [
    ...findNumbers(columns, rivals).filter((index) => index !== value && total(index) > 0),
    ...findNumbers(columns, minorRival).filter((index) => total(index) > total(value)),
  ];
  if (others.length === 0) return [];
  const readings = [value, ...others].map((index) => ({
    label: mention(columns[index]),
    options: { value: referenceTo(columns, index) },
  }));
  return [doubt('Which column is the traffic?', ...readings)];
}

function rowDoubts(columns: TableColumn[], { otherRows, where }: ToolReading, hints: Hints): Doubt[] {
  const chosen = [where ?? []].flat().find(({ equals }) => equals === hints.where?.equals);
  if (!chosen || !otherRows?.filters.length) return [];
  const alternative = (filter: Filter | null): Alternative => {
    const kept = filter && rowFilter(columns, filter);
    if (!kept) return { label: 'every row', options: { where: null } };
    const { index, equals } = kept;
    return {
      label: filter.label ?? quote(equals),
      options: { where: { column: referenceTo(columns, index), equals } },
    };
  };
  return [doubt(otherRows.question, ...[chosen, ...otherRows.filters].map(alternative))];
}
