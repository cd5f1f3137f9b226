/** What a tool's description changes in each row, on its way from any format's scan to the sink. */
import { countOf } from '../../base/format.ts';
import type { Progress } from '../../base/progress.ts';
import { mention } from '../column-names.ts';
import { epochUnit, present } from '../column-shapes.ts';
import { PER_SECOND } from '../details.ts';
import type { ReadOptions } from '../reading.ts';
import { Row, type Hints, type ScanReport, type Selection, type Sink, type Table } from '../table.ts';
import { findNamed } from './find-columns.ts';
import type { Names, RowRule, ToolReading } from './tool.ts';

interface ToolTable {
  table: Table;
  reading: ToolReading;
  hints: Hints;
  options: ReadOptions;
}

/** One change to every row. `apply` edits `row`, finds the cells that it asked for in `scanned`, and gives false to drop it. */
interface Step {
  apply(row: Row, scanned: Row): boolean;
  notes(): string[];
}

/** Adds a column to the scan, and gives its place among a row's further numbers, or among its texts. */
type Ask = (index: number, as?: 'text') => number;

export async function scanAsTool(
  source: ToolTable,
  selection: Selection,
  sink: Sink,
  progress?: Progress,
): Promise<ScanReport> {
  const { table, reading, hints } = source;
  const further = [...selection.further];
  const texts = [...(selection.texts ?? [])];
  const ownTexts = texts.length;
  const ask: Ask = (index, as) => (as ? texts : further).push(index) - 1;
  const ownTime = selection.time === hints.time;
  const duration = reading.duration && 'column' in reading.duration ? reading.duration : undefined;
  const hasDurations = hints.duration !== undefined && (hints.duration.holdsFor?.(selection) ?? true);
  const steps = [
    reading.skip && skipRows(source, reading.skip, ask),
    ownTime && hasDurations && duration?.endsAtTime && moveToStart(source, ask),
    selection.value === hints.value && weighValues(source, ask),
    reading.negativeIsMissing && NEGATIVE_IS_MISSING,
  ].filter((step) => typeof step === 'object');
  const twin = hasDurations ? duration?.twin : undefined;
  const where = selection.where && { ...selection.where, equals: twin ?? selection.where.equals };
  if (steps.length === 0) return table.scan({ ...selection, where }, sink, progress);

  const row = new Row(selection);
  const adjusting: Sink = {
    exclude: () => sink.exclude(),
    add(scanned) {
      row.copy(scanned, row.further.length);
      for (let i = 0; i < ownTexts; i++) row.texts[i] = scanned.texts[i];
      for (const step of steps) if (!step.apply(row, scanned)) return;
      sink.add(row);
    },
  };
  const report = await table.scan({ ...selection, where, further, texts }, adjusting, progress);
  return { ...report, notes: [...report.notes, ...steps.flatMap((step) => step.notes())] };
}

/** How many of the time column's units make a second. */
function ticksPerSecond({ table, hints, options }: ToolTable): number {
  const column = table.columns[hints.time ?? 0];
  if (column.type === 'date') return 1;
  return PER_SECOND[options.timeUnit ?? column.timeUnit ?? epochUnit(present(column.sample)) ?? 's'];
}

function skipRows(source: ToolTable, rule: RowRule, ask: Ask): Step {
  const { columns } = source.table;
  const placesOf = (wanted: Names[] = [], as?: 'text') =>
    wanted.map((names) => {
      const index = findNamed(columns, names);
      return index === undefined ? null : ask(index, as);
    });
  const [numberPlaces, textPlaces] = [placesOf(rule.numbers), placesOf(rule.texts, 'text')];
  const ticks = ticksPerSecond(source);
  const test = rule.test();
  const numbers = numberPlaces.map(() => NaN);
  const texts = textPlaces.map(() => '');
  let skipped = 0;
  return {
    apply(row, scanned) {
      for (let i = 0; i < numbers.length; i++) {
        const place = numberPlaces[i];
        if (place !== null) numbers[i] = scanned.further[place];
      }
      for (let i = 0; i < texts.length; i++) {
        const place = textPlaces[i];
        if (place !== null) texts[i] = scanned.texts[place];
      }
      const skips = test((row.time + row.timeRest) / ticks, numbers, texts);
      if (skips) skipped++;
      return !skips;
    },
    notes: () => (skipped ? [`Skipped ${countOf(skipped, 'row')} ${rule.because}.`] : []),
  };
}

/** start = end - duration. It is taken from `timeRest`, where it loses no digits to an epoch time. */
function moveToStart(source: ToolTable, ask: Ask): Step | undefined {
  const { duration } = source.hints;
  if (!duration) return undefined;
  const place = ask(duration.index);
  const factor = ticksPerSecond(source) / duration.perSecond;
  return {
    apply(row, { further: cells }) {
      if (cells[place] > 0) row.timeRest -= cells[place] * factor;
      return true;
    },
    notes: () => [
      'The file stamps the end of each request, so its duration was subtracted to give its start.',
    ],
  };
}

function weighValues({ table: { columns }, reading, hints }: ToolTable, ask: Ask): Step | undefined {
  const index = findNamed(columns, reading.weight);
  const { value } = hints;
  if (index === undefined || typeof value !== 'number') return undefined;
  const place = ask(index);
  return {
    apply(row, { further: cells }) {
      row.value *= cells[place];
      return true;
    },
    notes: () => [`Each amount is ${mention(columns[value])} times ${mention(columns[index])}.`],
  };
}

const NEGATIVE_IS_MISSING: Step = {
  apply(row) {
    if (row.value < 0) row.value = NaN;
    for (let i = 0; i < row.further.length; i++) if (row.further[i] < 0) row.further[i] = NaN;
    return true;
  },
  notes: () => [],
};
