/** The one place where a model or a trace, of any quantity, becomes arrivals in time. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { describeQuantity } from '../base/quantity.ts';
import { GAPS } from '../measure/burstiness/traffic-forms.ts';
import { marginalMoments } from '../models/engines/marginal/marginal.ts';
import { comparableTo, modelMoments, type Model } from '../models/model.ts';
import { carryingRounder } from '../models/streams.ts';
import { blankArrival, type Arrival, type Carry, type SizeOf } from './arrival.ts';
import { recordedArrivals } from './recorded.ts';
import { limiter, scaledPath, scaleOf, stepOf } from './scaled-path.ts';
import { carrierOf } from './sizes.ts';
import { hasOwnArrivals, isModel, type Source } from './source.ts';
import { spreadCounts } from './spread.ts';
import type { WriteOptions } from './writer.ts';

/** What a format makes of sizes. */
interface SizeRule {
  /** The unit that it wants; null if it takes the model's own. */
  unit: 'bytes' | 'tokens' | null;
  /** The size of an arrival, where the model gives none or its work must be cut up. */
  size: SizeOf | null;
  /** Without a size, work is cut into pieces this large; Infinity keeps a slot's work as one frame. */
  piece?: number;
}

/** After this many sizes of zero in a row, the work will never be made up. */
const MOST_EMPTY_PIECES = 100_000;

const WORK_UNITS = ['bytes', 'bits', 'tokens'];

/** A series with no unit may be counts or sizes. Formats for bytes take it for bytes, unless a size is given. */
export function isWork(source: Source, wanted: SizeRule['unit'], options: WriteOptions): boolean {
  if (hasOwnArrivals(source)) return false;
  const { of, unit } = source.quantity;
  if (of !== 'values') return of === 'work' || of === 'sizes';
  return WORK_UNITS.includes(unit) || (unit === '' && wanted === 'bytes' && options.size === undefined);
}

/** What takes the model's values to the format's unit. */
function unitFactor({ quantity }: Model, { unit }: SizeRule, { note }: WriteOptions): number {
  if (unit === null || quantity.unit === unit) return 1;
  if (unit === 'bytes' && quantity.unit === 'bits') return 1 / 8;
  if (quantity.unit !== '') {
    throw new InputError(
      `The model describes ${describeQuantity(quantity)}, and this format needs ${unit} or arrivals. Fit a model to counts or gaps.`,
    );
  }
  note?.(`The model's values have no unit, and were taken for ${unit}.`);
  return 1;
}

/** Refuses negative values and, where they must be `whole`, rounds them and says so once. */
function validValues(next: () => number, whole: boolean, note: WriteOptions['note']): () => number {
  const round = carryingRounder();
  let told = false;
  return () => {
    const value = next();
    if (value < 0)
      throw new InputError(
        `The model gives negative values, such as ${formatNumber(value)}, which cannot be traffic.`,
      );
    if (!whole || Number.isInteger(value)) return value;
    if (!told)
      note?.('The values are not whole, so each was rounded and the difference carried to the next.');
    told = true;
    return round(value);
  };
}

function* followGaps(next: () => number, carry: Carry): Generator<Arrival> {
  // The sum is kept in two parts, so that a long export does not lose its nanoseconds.
  for (let arrival = blankArrival(), whole = 0, part = 0; ;) {
    part += next();
    whole += Math.floor(part);
    part %= 1;
    arrival.time = whole + part;
    carry(arrival);
    yield arrival;
  }
}

/** A slot's work, cut into pieces that leave at an even rate through it. The last piece is what is left. */
function* cutWork(
  next: () => number,
  step: number,
  carry: Carry,
  { duration = Infinity }: WriteOptions,
): Generator<Arrival> {
  const arrival = blankArrival();
  for (let slot = 0; slot * step < duration; slot++) {
    const work = next();
    for (let sent = 0, empty = 0; sent < work; sent += arrival.size) {
      arrival.time = (slot + sent / work) * step;
      carry(arrival);
      arrival.size = Math.min(arrival.size, work - sent);
      empty = arrival.size > 0 ? 0 : empty + 1;
      if (empty > MOST_EMPTY_PIECES)
        throw new InputError(
          "The arrivals' sizes are all zero, so they cannot make up the work. Give a constant size.",
        );
      yield arrival;
    }
  }
}

function endlessArrivals(model: Model, sizeRule: SizeRule, options: WriteOptions): Generator<Arrival> {
  const { note } = options;
  const { of } = model.quantity;
  const factor = scaleOf(model, options);
  const step = stepOf(model, options);
  const carried = carrierOf(model, options.seed);
  const withSize =
    (size: SizeOf | null): Carry =>
    (arrival) => {
      carried(arrival);
      arrival.size = size?.(arrival) ?? 0;
    };
  if (step === null)
    return followGaps(validValues(scaledPath(model, options, factor), false, note), withSize(sizeRule.size));
  // A negative mean is refused with the first negative value.
  const mean = Math.abs(modelMoments(model).mean) * factor;

  if (!isWork(model, sizeRule.unit, options)) {
    const asGaps = of === 'count' && factor === 1 && comparableTo(model, GAPS);
    if (asGaps) return followGaps(scaledPath(asGaps, options, 1), withSize(sizeRule.size));
    note?.(
      `Each slot's ${of === 'count' ? 'arrivals were' : 'value was taken for a count of arrivals, which were'} spread at random inside it.`,
    );
    return spreadCounts(
      validValues(scaledPath(model, options, factor, mean), true, note),
      step,
      withSize(sizeRule.size),
      options,
    );
  }
  const unit = unitFactor(model, sizeRule, options);
  const piece = of === 'sizes' ? Infinity : sizeRule.piece;
  const size = of !== 'sizes' && sizeRule.size ? sizeRule.size : piece === undefined ? null : () => piece;
  if (!size)
    throw new InputError(
      `The model describes ${describeQuantity(model.quantity)}, and this format needs arrivals. Give a constant size, or fit a model to counts.`,
    );
  if (of !== 'sizes' && (sizeRule.size || piece !== Infinity))
    note?.("Each slot's work was cut into arrivals that leave at an even rate through it.");
  const [column] = model.columns ?? [];
  const usualSize = options.size ?? options.inputTokens ?? (column && marginalMoments(column.marginal).mean);
  const pieces = (mean * unit) / ((of !== 'sizes' && sizeRule.size && usualSize) || piece || 1);
  // A slot with any work in it makes at least one arrival.
  const own = scaledPath(model, options, factor, Math.max(pieces, Math.min(1, mean * unit)));
  const work = validValues(() => own() * unit, sizeRule.unit !== null, note);
  return cutWork(work, step, withSize(size), options);
}

function* ownArrivals(source: Source, { size }: SizeRule): Generator<Arrival> {
  if (!hasOwnArrivals(source)) throw new InputError('A series has no single arrivals to export.');
  for (const arrival of recordedArrivals(source, source.times)) {
    arrival.size = size?.(arrival) ?? 0;
    yield arrival;
  }
}

export function arrivalsOf(
  source: Source,
  sizeRule: SizeRule,
  options: WriteOptions,
  progress?: Progress,
): Iterable<Arrival> {
  const goesOn = limiter(options, progress);
  const all = isModel(source) ? endlessArrivals(source, sizeRule, options) : ownArrivals(source, sizeRule);
  return (function* () {
    let records = 0;
    for (const arrival of all) {
      if (!goesOn(records++, arrival.time)) return;
      yield arrival;
      if (records === options.count) return;
    }
  })();
}
