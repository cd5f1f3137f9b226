import type { Progress } from '../base/progress.ts';
import type { FittedColumn } from '../models/columns.ts';
import { unitIn } from '../read/value-units.ts';
import { categoryOf } from '../trace/trace.ts';
import type { Arrival } from './arrival.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { csvLine } from './csv.ts';
import { limiter, slotValues, stepOf } from './scaled-path.ts';
import { firstSize } from './sizes.ts';
import { hasOwnArrivals, isModel, type Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

const TIME = 'time (s)';
const seconds = (time: number) => time.toFixed(9);

function heading({ name, unit }: Pick<FittedColumn, 'name' | 'unit'>): string {
  const told = unitIn(name).name === unit;
  return told || unit === '' ? name : `${name} (${unit})`;
}

/** A missing number is an empty cell. */
const cell = (value: number) => (Number.isNaN(value) ? '' : value);

/** A row for every slot, empty ones too. */
function* slotRows(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const { inspect } = options;
  const next = slotValues(source, options, 1, NaN);
  const goesOn = limiter(options, progress);
  const timed = source.quantity.slot !== null || options.slot !== undefined || options.duration !== undefined;
  const step = timed ? (stepOf(source, options) ?? 0) : 0;
  yield csvLine([timed ? TIME : 'index', heading({ name: 'value', unit: source.quantity.unit })]);
  for (let slot = 0; goesOn(slot, slot * step); slot++) {
    if (inspect) inspect(slot * (step || 1), next() || 0);
    else yield `${timed ? seconds(slot * step) : slot + 1},${cell(next())}\n`;
  }
}

/** The columns of text, which an export has if its first arrival does. A trace's keep their names. */
function textColumns(source: Source, first: Arrival | undefined) {
  const details = isModel(source) ? undefined : source.details;
  const { category, method, blocks } = first ?? {};
  const all: [has: unknown, name: string, text: (arrival: Arrival) => string | undefined][] = [
    [
      category,
      categoryOf(details)?.name ?? (category?.startsWith('/') ? 'path' : 'category'),
      (each) => each.category,
    ],
    [method, 'method', (each) => each.method],
    [blocks ?? details?.blocks, 'hash_ids', (each) => each.blocks && `[${each.blocks.join(' ')}]`],
  ];
  return all.flatMap(([has, name, text]) => (has === undefined ? [] : { name, text }));
}

function* arrivalRows(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const [first, ...further] = source.columns ?? [];
  const size = firstSize(source, options);
  const work = isWork(source, null, options);
  const sized = size !== null || source.quantity.of === 'sizes';
  const arrivals = arrivalsOf(source, { unit: null, size }, options, progress);
  const sizes = first ?? { name: 'size', unit: work ? source.quantity.unit : '' };
  const headings = [TIME, ...(sized ? [sizes, ...further] : further).map(heading)];
  // A size that the trace lacks is 0 to other formats, and stays missing here.
  const ownSizes = options.size === undefined && !work;
  let texts: ReturnType<typeof textColumns> | undefined;
  for (const arrival of arrivals) {
    if (!texts) {
      texts = textColumns(source, arrival);
      yield csvLine([...headings, ...texts.map(({ name }) => name)]);
    }
    const { time, columns } = arrival;
    let row = sized ? `${seconds(time)},${cell(ownSizes ? columns[0] : arrival.size)}` : seconds(time);
    for (let i = 1; i < columns.length; i++) row += `,${cell(columns[i])}`;
    yield texts.length > 0 ? `${row},${csvLine(texts.map(({ text }) => text(arrival) ?? ''))}` : `${row}\n`;
  }
  if (!texts) yield csvLine(headings);
}

/** Arrivals with the trace's columns, or a row a slot for a source that knows nothing of single arrivals. */
export const traceCsv: Writer = {
  id: 'csv',
  label: 'CSV with times',
  extension: 'csv',
  content: 'timed',
  constants: ['size'],
  everyColumn: true,
  replay: (file) => `burstlab measure ${file}`,
  write(source, options, progress) {
    if (hasOwnArrivals(source)) return inPieces(arrivalRows(source, options, progress));
    const { of, slot } = source.quantity;
    const unsized = !source.columns?.length && options.size === undefined;
    const timeless =
      of !== 'gaps' && slot === null && options.slot === undefined && options.duration === undefined;
    const bySlot = timeless || (unsized && (of === 'values' || of === 'work'));
    return inPieces((bySlot ? slotRows : arrivalRows)(source, options, progress));
  },
};
