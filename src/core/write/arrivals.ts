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
import { carriedArrivals, carries, type CarryingModel } from './carried-arrivals.ts';
import { loadShapeOf } from './load-shape.ts';
import { mergedArrivals } from './users.ts';
import { randomRowCarrier, recordedArrivals } from './recorded.ts';
import { limiter, scaledPath, scaleOf, slotValues, stepOf } from './scaled-path.ts';
import { carrierOf } from './sizes.ts';
import { hasOwnArrivals, isModel, kindOf, type Source } from './source.ts';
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

const ALL_ZERO = "The arrivals' sizes are all zero, so they cannot make up the work. Give a constant size.";
const CLUMPED_NOTE = "Each slot's arrivals were placed inside it in clumps like the trace's.";

const WORK_UNITS = ['bytes', 'bits', 'tokens'];

/** A series with no unit may be counts or sizes. Formats for bytes take it for bytes, unless a size is given. */
export function isWork(source: Source, wanted: SizeRule['unit'], options: WriteOptions): boolean {
  if (hasOwnArrivals(source)) return false;
  const { of, unit } = source.quantity;
  if (of !== 'values') return of === 'work' || of === 'sizes';
  return WORK_UNITS.includes(unit) || (unit === '' && wanted === 'bytes' && options.size === undefined);
}

/** What takes the source's values to the format's unit. */
function unitFactor(source: Source, { unit }: SizeRule, { note }: WriteOptions): number {
  const { quantity } = source;
  if (unit === null || quantity.unit === unit) return 1;
  if (unit === 'bytes' && quantity.unit === 'bits') return 1 / 8;
  if (quantity.unit !== '') {
    throw new InputError(
      `The ${kindOf(source)} describes ${describeQuantity(quantity)}, and this format needs ${unit} or arrivals. ${isModel(source) ? 'Fit a model to counts or gaps.' : 'Choose another format.'}`,
    );
  }
  note?.(`The ${kindOf(source)}'s values have no unit, and were taken for ${unit}.`);
  return 1;
}

/** Refuses negative values and, where they must be `whole`, rounds them and says so once. */
function validValues(
  source: Source,
  next: () => number,
  whole: boolean,
  note: WriteOptions['note'],
): () => number {
  const round = carryingRounder();
  let told = false;
  return () => {
    const value = next();
    if (value < 0)
      throw new InputError(
        `The ${kindOf(source)} gives negative values, such as ${formatNumber(value)}, which cannot be traffic.`,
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
      if (empty > MOST_EMPTY_PIECES) throw new InputError(ALL_ZERO);
      yield arrival;
    }
  }
}

/** Fills in what an arrival carries, and from that its size. */
function carrying(source: Source, size: SizeOf | null, { seed }: WriteOptions): Carry {
  const carry = isModel(source) ? carrierOf(source, seed) : randomRowCarrier(source, seed);
  return (arrival) => {
    carry(arrival);
    arrival.size = size?.(arrival) ?? 0;
  };
}

/** The mean of a model's values as they are scaled, from which the cost is estimated. A negative one is refused later. */
const scaledMean = (source: Source, options: WriteOptions) =>
  isModel(source) ? Math.abs(modelMoments(source).mean) * scaleOf(source, options) : 1;

function spreadNote({ quantity }: Source): string {
  const what =
    quantity.of === 'count' ? 'arrivals were' : 'value was taken for a count of arrivals, which were';
  return `Each slot's ${what} spread at random inside it.`;
}

/** The arrivals of one copy of a model of gaps or counts. */
function countedArrivals(model: Model, size: SizeOf | null, options: WriteOptions): Generator<Arrival> {
  const { note } = options;
  const factor = scaleOf(model, options);
  const step = stepOf(model, options);
  const asGaps =
    model.quantity.of === 'count' && factor === 1 && !model.carried?.clumping && comparableTo(model, GAPS);
  const follow = (next: () => number, slot: number | null) => {
    if (carries(model)) return carriedArrivals(model, { next, step: slot, scale: factor }, size, options);
    const carry = carrying(model, size, options);
    return slot === null ? followGaps(next, carry) : spreadCounts(next, slot, carry, options);
  };
  if (step === null) return follow(validValues(model, scaledPath(model, options, factor), false, note), null);
  if (asGaps) return follow(scaledPath(asGaps, options, 1), null);
  note?.(model.carried?.clumping ? CLUMPED_NOTE : spreadNote(model));
  const counts = scaledPath(model, options, factor, scaledMean(model, options));
  return follow(validValues(model, counts, true, note), step);
}

/** The arrivals of one copy of a model of work that knows its arrivals. None is cut, so one may overrun its slot's work. */
function wholeArrivalsOfWork(model: CarryingModel, size: SizeOf, step: number, options: WriteOptions) {
  const scale = scaleOf(model, options);
  const [column] = model.columns ?? [];
  const usualSize = marginalMoments(column.marginal).mean;
  if (!(usualSize > 0)) throw new InputError(ALL_ZERO);
  options.note?.(
    "The work was made up of whole arrivals with the trace's sizes, so a single slot's sum is only near the model's.",
  );
  const path = scaledPath(model, options, scale, scaledMean(model, options) / usualSize);
  const [work, round] = [validValues(model, path, false, options.note), carryingRounder()];
  return carriedArrivals(
    model,
    { next: () => round(work() / usualSize), step, scale, ofWork: true },
    size,
    options,
  );
}

/** `unit` takes the source's values to the format's unit. */
function piecesOfWork(source: Source, sizeRule: SizeRule, step: number, unit: number, options: WriteOptions) {
  const { of } = source.quantity;
  const ownSize = of === 'sizes' ? null : sizeRule.size;
  const piece = of === 'sizes' ? Infinity : sizeRule.piece;
  const size = ownSize ?? (piece === undefined ? null : () => piece);
  if (!size)
    throw new InputError(
      `The ${kindOf(source)} describes ${describeQuantity(source.quantity)}, and this format needs arrivals. Give a constant size${isModel(source) ? ', or fit a model to counts' : ''}.`,
    );
  if (ownSize && isModel(source) && carries(source) && (options.size ?? options.inputTokens) === undefined) {
    const shape = loadShapeOf(options);
    const ofUser = (own: WriteOptions) => wholeArrivalsOfWork(source, ownSize, step, own);
    return shape ? mergedArrivals(source, shape, step, options, ofUser) : ofUser(options);
  }
  if (ownSize || piece !== Infinity)
    options.note?.("Each slot's work was cut into arrivals that leave at an even rate through it.");
  const column = isModel(source) ? source.columns?.[0] : undefined;
  const usualSize = options.size ?? options.inputTokens ?? (column && marginalMoments(column.marginal).mean);
  const mean = scaledMean(source, options) * unit;
  const pieces = mean / ((ownSize && usualSize) || piece || 1);
  // A slot with any work in it makes at least one arrival.
  const own = slotValues(source, options, Math.max(pieces, Math.min(1, mean)));
  const work = validValues(source, () => own() * unit, sizeRule.unit !== null, options.note);
  return cutWork(work, step, carrying(source, size, options), options);
}

/** The arrivals of a source that is no work: a trace's own, a series' counts spread out, or those of a model's users. */
function singleArrivals(source: Source, size: SizeOf | null, options: WriteOptions): Generator<Arrival> {
  if (hasOwnArrivals(source))
    return recordedArrivals(source, source.times, (arrival) => (arrival.size = size?.(arrival) ?? 0));
  if (!isModel(source)) {
    const step = stepOf(source, options) ?? 1;
    options.note?.(spreadNote(source));
    const counts = validValues(source, slotValues(source, options), true, options.note);
    return spreadCounts(counts, step, carrying(source, size, options), options);
  }
  const shape = loadShapeOf(options);
  if (!shape) return countedArrivals(source, size, options);
  const unit = stepOf(source, { ...options, note: undefined }) ?? 1 / scaleOf(source, options);
  return mergedArrivals(source, shape, unit, options, (own) => countedArrivals(source, size, own));
}

/** The one stream that every timed format reads. */
export function arrivalsOf(
  source: Source,
  sizeRule: SizeRule,
  options: WriteOptions,
  progress?: Progress,
): Iterable<Arrival> {
  const { count, inspect } = options;
  const goesOn = limiter(options, progress);
  const step = isWork(source, sizeRule.unit, options) ? stepOf(source, options) : null;
  const unit = step === null ? 1 : unitFactor(source, sizeRule, options);
  const all =
    step === null
      ? singleArrivals(source, sizeRule.size, options)
      : piecesOfWork(source, sizeRule, step, unit, options);
  return (function* () {
    let records = 0;
    for (const arrival of all) {
      if (!goesOn(records++, arrival.time)) return;
      if (!inspect) yield arrival;
      else if (step === null) inspect(arrival.time, 1, arrival.columns);
      else inspect(arrival.time, arrival.size / unit);
      if (records === count) return;
    }
  })();
}

/** The gaps between the arrivals of a model's users, from time 0. The one after the last is infinite. */
export function gapsOfUsers(model: Model, options: WriteOptions): () => number {
  const arrivals = singleArrivals(
    { ...model, columns: undefined, carried: model.carried && { ...model.carried, traits: [] } },
    null,
    options,
  );
  let before = 0;
  return () => {
    const { done, value } = arrivals.next();
    const time: number = done ? Infinity : value.time;
    const gap = time - before;
    before = time;
    return gap;
  };
}
