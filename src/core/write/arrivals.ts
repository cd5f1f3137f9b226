/** The one place where a model of any quantity becomes arrivals in time. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { describeQuantity } from '../base/quantity.ts';
import { GAPS } from '../measure/burstiness/traffic-forms.ts';
import { marginalMoments } from '../models/engines/marginal/marginal.ts';
import { comparableTo, modelMoments, type Model } from '../models/model.ts';
import { carryingRounder } from '../models/streams.ts';
import { randomStream } from '../numeric/random.ts';
import { limiter, scaledPath, scaleOf, stepOf } from './scaled-path.ts';
import type { Draw } from './sizes.ts';
import type { WriteOptions } from './writer.ts';

/** Seconds from the start, and its size in the format's unit. A stream passes the same object each time. */
interface Arrival {
  time: number;
  size: number;
}

/** What a format makes of sizes. */
interface SizeRule {
  /** The unit that it wants; null if it takes the model's own. */
  unit: 'bytes' | 'tokens' | null;
  /** The size of an arrival, where the model gives none or its work must be cut up. */
  draw: Draw | null;
  /** Without a draw, work is cut into pieces this large; Infinity keeps a slot's work as one frame. */
  piece?: number;
}

/** After this many sizes of zero in a row, the work will never be made up. */
const MOST_EMPTY_PIECES = 100_000;

const WORK_UNITS = ['bytes', 'bits', 'tokens'];

/** A series with no unit may be counts or sizes. Formats for bytes take it for bytes, unless a size is given. */
export function isWork({ quantity }: Model, wanted: SizeRule['unit'], options: WriteOptions): boolean {
  const { of, unit } = quantity;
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

function* followGaps(next: () => number, draw: Draw | null): Generator<Arrival> {
  // The sum is kept in two parts, so that a long export does not lose its nanoseconds.
  for (let arrival = { time: 0, size: 0 }, whole = 0, part = 0; ;) {
    part += next();
    whole += Math.floor(part);
    part %= 1;
    arrival.time = whole + part;
    arrival.size = draw?.() ?? 0;
    yield arrival;
  }
}

/**
 * Places each slot's arrivals uniformly at random inside it. The first of k uniform places leaves the share
 * U^(1/k) of the rest after it, so they come sorted, one by one, and a slot of any size takes no memory.
 */
function* spreadCounts(
  next: () => number,
  step: number,
  draw: Draw | null,
  { seed, duration = Infinity }: WriteOptions,
): Generator<Arrival> {
  const random = randomStream(seed, 'spread');
  const arrival = { time: 0, size: 0 };
  for (let slot = 0; slot * step < duration; slot++) {
    for (let left = next(), rest = 1; left > 0; left--) {
      rest *= (1 - random()) ** (1 / left);
      arrival.time = (slot + 1 - rest) * step;
      arrival.size = draw?.() ?? 0;
      yield arrival;
    }
  }
}

/** A slot's work, cut into pieces that leave at an even rate through it. The last piece is what is left. */
function* cutWork(
  next: () => number,
  step: number,
  draw: Draw,
  { duration = Infinity }: WriteOptions,
): Generator<Arrival> {
  const arrival = { time: 0, size: 0 };
  for (let slot = 0; slot * step < duration; slot++) {
    const work = next();
    for (let sent = 0, empty = 0; sent < work; sent += arrival.size) {
      arrival.time = (slot + sent / work) * step;
      arrival.size = Math.min(draw(), work - sent);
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
  if (step === null)
    return followGaps(validValues(scaledPath(model, options, factor), false, note), sizeRule.draw);
  // A negative mean is refused with the first negative value.
  const mean = Math.abs(modelMoments(model).mean) * factor;

  if (!isWork(model, sizeRule.unit, options)) {
    const asGaps = of === 'count' && factor === 1 && comparableTo(model, GAPS);
    if (asGaps) return followGaps(scaledPath(asGaps, options, 1), sizeRule.draw);
    note?.(
      `Each slot's ${of === 'count' ? 'arrivals were' : 'value was taken for a count of arrivals, which were'} spread at random inside it.`,
    );
    return spreadCounts(
      validValues(scaledPath(model, options, factor, mean), true, note),
      step,
      sizeRule.draw,
      options,
    );
  }
  const unit = unitFactor(model, sizeRule, options);
  const piece = of === 'sizes' ? Infinity : sizeRule.piece;
  const draw = of !== 'sizes' && sizeRule.draw ? sizeRule.draw : piece === undefined ? null : () => piece;
  if (!draw)
    throw new InputError(
      `The model describes ${describeQuantity(model.quantity)}, and this format needs arrivals. Give a constant size, or fit a model to counts.`,
    );
  if (of !== 'sizes' && (sizeRule.draw || piece !== Infinity))
    note?.("Each slot's work was cut into arrivals that leave at an even rate through it.");
  const [column] = model.columns ?? [];
  const usualSize = options.size ?? options.inputTokens ?? (column && marginalMoments(column.marginal).mean);
  const pieces = (mean * unit) / ((of !== 'sizes' && sizeRule.draw && usualSize) || piece || 1);
  // A slot with any work in it makes at least one arrival.
  const own = scaledPath(model, options, factor, Math.max(pieces, Math.min(1, mean * unit)));
  const work = validValues(() => own() * unit, sizeRule.unit !== null, note);
  return cutWork(work, step, draw, options);
}

export function arrivalsOf(
  model: Model,
  sizeRule: SizeRule,
  options: WriteOptions,
  progress?: Progress,
): Iterable<Arrival> {
  const goesOn = limiter(options, progress);
  const all = endlessArrivals(model, sizeRule, options);
  return (function* () {
    let records = 0;
    for (const arrival of all) {
      if (!goesOn(records++, arrival.time)) return;
      yield arrival;
      if (records === options.count) return;
    }
  })();
}
