/**
 * The clock of a table in any format. A format reads the dates of one column; here they get their order of day
 * and month, their time of day from other columns, and their zone.
 */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { parseMoment } from '../../base/dates.ts';
import { formatMoment } from '../../base/format-moment.ts';
import { countOf, quote } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Clock } from '../../trace/clock.ts';
import { offsetName, Zone } from '../../trace/zone.ts';
import { mention } from '../column-names.ts';
import { present } from '../column-shapes.ts';
import type { ReadOptions } from '../reading.ts';
import type { Row, ScanReport, Sink, Table, TableColumn } from '../table.ts';
import { ClockChanges } from './clock-changes.ts';
import { surveyDates } from './date-survey.ts';
import { LocalTimes } from './local-times.ts';
import {
  findSplitClock,
  joinedSample,
  spareClockColumns,
  SplitClockReader,
  type SplitClock,
} from './split-clock.ts';

/** What becomes of a column's dates on their way to the sink. */
interface Stage {
  /** False drops the row. */
  adjust(row: Row): boolean;
  report(): ScanReport;
}

export function withClock(table: Table, options: ReadOptions): Table {
  if (table.clocked) return table;
  const zone = options.zone === undefined ? null : new Zone(options.zone);
  const split = findSplitClock(table.columns, options);
  const local = table.columns.map((column, index) =>
    index === split?.index ? joinedColumn(table.columns, split) : datedColumn(column),
  );
  const spare = [...spareClockColumns(local), ...(split?.parts.map(({ index }) => index) ?? [])];
  const columns = local.map((column, index) => ({
    ...(zone ? inZone(column, zone) : column),
    ...(spare.includes(index) && { inClock: true }),
  }));
  return {
    ...table,
    clocked: true,
    columns,
    async scan(selection, sink, progress) {
      const { time } = selection;
      if (time === null || local[time].type !== 'date') return table.scan(selection, sink, progress);
      const { dates, ...survey } = await surveyDates(table, time, options.dateOrder);
      const joins = split?.index === time;
      const { texts: wanted = [] } = selection;
      const stages = [
        ...(joins ? [joining(table, split, wanted.length)] : []),
        ...(local[time].clock?.zone === null
          ? [zoning(table, local[time], zone, selection.value !== null)]
          : []),
      ];
      const texts = [...wanted, ...(joins ? split.parts.map(({ index }) => index) : [])];
      const report = await table.scan(
        { ...selection, dates, texts },
        stages.reduceRight(through, sink),
        progress,
      );
      const reports: ScanReport[] = [survey, report, ...stages.map((stage) => stage.report())];
      return {
        ...survey,
        ...report,
        notes: reports.flatMap(({ notes }) => notes),
        doubts: reports.flatMap(({ doubts = [] }) => doubts),
      };
    },
  };
}

function through(sink: Sink, stage: Stage): Sink {
  return {
    add(row) {
      if (stage.adjust(row)) sink.add(row);
    },
    exclude: () => sink.exclude(),
  };
}

/** The first date's offset stands for the zone of them all. */
function datedColumn(column: TableColumn): TableColumn {
  if (column.type !== 'date' || column.clock) return column;
  const first = parseMoment(
    column.texts[column.sample.findIndex(Number.isFinite)] ?? '',
    column.dates?.offsets,
  );
  if (!first) return { ...column, clock: { zone: 'UTC' } };
  const lacks: Clock['lacks'] = first.hasDay ? 'year' : 'date';
  return { ...column, clock: { zone: zoneAt(first.offset), ...(!first.hasYear && { lacks }) } };
}

const zoneAt = (offset: number | null) =>
  offset === null ? null : offset === 0 ? 'UTC' : offsetName(offset);

function joinedColumn(columns: TableColumn[], split: SplitClock): TableColumn {
  const column = datedColumn(columns[split.index]);
  const sample = joinedSample(columns, split);
  return { ...column, type: 'date', sample, clock: { ...column.clock, zone: zoneAt(split.offset) } };
}

/** Days stay 24 hours apart in any zone, and no change of the clocks can be placed without the year. */
function followsClockChanges({ sample, clock }: TableColumn): boolean {
  return !clock?.lacks && present(sample).some((time) => time % DAY_SECONDS !== 0);
}

/** The zone that local times are converted by: the user's, or its offset at their start. */
function ruleFor(column: TableColumn, zone: Zone): Zone {
  if (followsClockChanges(column)) return zone;
  const first = present(column.sample).at(0) ?? 0;
  return new Zone(offsetName(first - zone.instantOf(first)));
}

function inZone(column: TableColumn, zone: Zone): TableColumn {
  const { clock } = column;
  // With no date or year, the zone's offset is not known.
  if (!clock || clock.lacks) return column;
  if (clock.zone !== null) return { ...column, clock: { zone: zone.name } };
  const times = new LocalTimes(ruleFor(column, zone), column.sample);
  return {
    ...column,
    clock: { zone: zone.name },
    sample: column.sample.map((time) => times.instantOf(time)),
  };
}

/** `first` is where the clock's parts start among a row's texts. */
function joining({ columns, positionName }: Table, split: SplitClock, first: number): Stage {
  const reader = new SplitClockReader(split);
  const names = [split, ...split.parts].map(({ index }) => mention(columns[index]));
  return {
    adjust(row) {
      row.time = reader.read(row.time, row.texts, first);
      row.timeRest = reader.fraction;
      if (reader.unread === null) return true;
      const { index, expects } = split.parts[reader.unread];
      throw new InputError(
        `At ${positionName} ${row.position}, ${quote(row.texts[first + reader.unread])} in ${mention(columns[index])} is not ${expects}.`,
      );
    },
    report: () => ({
      notes: [
        `Each time was put together from ${names.slice(0, -1).join(', ')} and ${names.at(-1)}.`,
        ...split.parts.flatMap(({ note }) => note ?? []),
      ],
    }),
  };
}

/** For times that name no zone. */
function zoning({ positionName }: Table, column: TableColumn, zone: Zone | null, hasValue: boolean): Stage {
  const lacks = column.clock?.lacks;
  if (lacks || (!zone && !followsClockChanges(column))) {
    const notes = zone ? [`The zone was not used, because the times have no ${lacks}.`] : [];
    return { adjust: () => true, report: () => ({ notes }) };
  }
  if (!zone) {
    const changes = new ClockChanges();
    const note = 'The dates name no time zone, so a change to or from summer time is not allowed for.';
    return {
      adjust({ time }) {
        changes.add(time);
        return true;
      },
      report: () => ({ notes: [note], doubts: changes.doubts() }),
    };
  }
  const times = new LocalTimes(ruleFor(column, zone), column.sample);
  let dropped = 0;
  return {
    adjust(row) {
      const local = row.time;
      row.time = times.instantOf(local);
      if (Number.isNaN(local) || !Number.isNaN(row.time)) return true;
      // A report may list every interval of the day, also those that the day did not have.
      if (hasValue && !row.value) {
        dropped++;
        return false;
      }
      const shown = formatMoment(new Date(1000 * local).toISOString());
      throw new InputError(
        `At ${positionName} ${row.position}, the time ${shown} never came in ${zone.name}, whose clocks skipped it. ` +
          'Give another `zone`, or `zone UTC` for a clock that does not change.',
      );
    },
    report: () => ({
      notes: [
        ...(times.repeated > 0
          ? [
              `The clocks of ${zone.name} went back, and ${countOf(times.repeated, 'row')} fell in the repeated hour, by the order of the rows.`,
            ]
          : []),
        ...(dropped > 0
          ? [`Skipped ${countOf(dropped, 'empty row')} in the hour that the clocks of ${zone.name} skipped.`]
          : []),
      ],
    }),
  };
}
