import type { Progress } from '../base/progress.ts';
import type { FittedColumn } from '../models/columns.ts';
import type { Model } from '../models/model.ts';
import { unitIn } from '../read/value-units.ts';
import { arrivalsOf, isWork } from './arrivals.ts';
import { csvLine } from './csv.ts';
import { limiter, scaledPath, scaleOf, stepOf } from './scaled-path.ts';
import { firstSize } from './sizes.ts';
import { isModel, type Source } from './source.ts';
import { inPieces, type WriteOptions, type Writer } from './writer.ts';

const TIME = 'time (s)';
const seconds = (time: number) => time.toFixed(9);

function heading({ name, unit }: Pick<FittedColumn, 'name' | 'unit'>): string {
  const told = unitIn(name).name === unit;
  return told || unit === '' ? name : `${name} (${unit})`;
}

/** A row for every slot, empty ones too. */
function* slotRows(model: Model, options: WriteOptions, progress?: Progress): Generator<string> {
  const next = scaledPath(model, options, scaleOf(model, options));
  const goesOn = limiter(options, progress);
  const timed = model.quantity.slot !== null || options.slot !== undefined || options.duration !== undefined;
  const step = timed ? (stepOf(model, options) ?? 0) : 0;
  yield csvLine([timed ? TIME : 'index', heading({ name: 'value', unit: model.quantity.unit })]);
  for (let slot = 0; goesOn(slot, slot * step); slot++)
    yield `${timed ? seconds(slot * step) : slot + 1},${next()}\n`;
}

function* arrivalRows(source: Source, options: WriteOptions, progress?: Progress): Generator<string> {
  const [first, ...further] = source.columns ?? [];
  const size = firstSize(source, options);
  const sized = size !== null || source.quantity.of === 'sizes';
  const arrivals = arrivalsOf(source, { unit: null, size }, options, progress);
  const sizes = first ?? { name: 'size', unit: isWork(source, null, options) ? source.quantity.unit : '' };
  yield csvLine([TIME, ...(sized ? [sizes, ...further] : further).map(heading)]);
  for (const { time, size: own, columns } of arrivals)
    yield `${[seconds(time), ...(sized ? [own] : []), ...columns.slice(1)].join(',')}\n`;
}

/** Arrivals with the trace's columns, or a row a slot for a model that knows nothing of single arrivals. */
export const traceCsv: Writer = {
  id: 'csv',
  label: 'CSV with times',
  extension: 'csv',
  content: 'timed',
  constants: ['size'],
  replay: (file) => `burstlab measure ${file}`,
  write(model, options, progress) {
    if (!isModel(model)) return inPieces(arrivalRows(model, options, progress));
    const { of, slot } = model.quantity;
    const unsized = !model.columns?.length && options.size === undefined;
    const timeless =
      of !== 'gaps' && slot === null && options.slot === undefined && options.duration === undefined;
    const bySlot = timeless || (unsized && (of === 'values' || of === 'work'));
    return inPieces((bySlot ? slotRows : arrivalRows)(model, options, progress));
  },
};
