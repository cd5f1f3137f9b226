/** The values of an export: a trace's own, or a model's at the asked rate, and with a length of time for each. */
import { MOST_STEPS, requireAffordable } from '../base/cost.ts';
import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { effortOf, modelMoments, pathOf, type Model } from '../models/model.ts';
import { advancing, carryingRounder, oneByOne } from '../models/streams.ts';
import { clamp } from '../numeric/bounds.ts';
import { LEAST_SCALE, MOST_SCALE } from './inputs.ts';
import { streamedCopy } from '../planning/growth/streamed.ts';
import { loadShapeOf } from './load-shape.ts';
import { recordedValues } from './recorded.ts';
import { isModel, kindOf, type Source } from './source.ts';
import { summedValues } from './users.ts';
import type { WriteOptions } from './writer.ts';

/** Values are simulated, and progress is reported, this many at a time: cheap for each, and still prompt. */
const BLOCK_VALUES = 4096;
/** A path with long memory holds about 24 bytes for each value that is planned, so the copies of a model share so many. */
const MOST_PLANNED_VALUES = 1 << 23;

/** The seconds that one value covers; null for gaps, which are their own time. */
export function stepOf(source: Source, { slot, note }: WriteOptions): number | null {
  const { quantity } = source;
  const known = quantity.of === 'gaps' || quantity.slot !== null;
  if (known && slot !== undefined && slot !== quantity.slot)
    note?.(`The ${kindOf(source)} has its own clock, so the given slot was not used.`);
  if (known) return quantity.slot;
  if (slot !== undefined) return slot;
  const missing = quantity.of === 'sizes' ? 'the time between its arrivals' : 'how long its slots are';
  throw new InputError(
    `This export needs times, and the ${kindOf(source)} does not know ${missing}. Give a slot.`,
  );
}

/**
 * The factor on the mean rate: `scale`, or `rate` over the model's own rate, which is 1 / mean for gaps and
 * mean / step otherwise. `rate` is that of all the users together, before any ramp or spike.
 */
export function scaleOf(model: Model, options: WriteOptions): number {
  const { scale, rate, growth = 1 } = options;
  const own = () => {
    const step = stepOf(model, { ...options, note: undefined });
    const { mean } = modelMoments(model);
    return step === null ? 1 / mean : mean / step;
  };
  const factor = rate === undefined ? (scale ?? 1) : rate / growth / own();
  if (factor >= LEAST_SCALE && factor <= MOST_SCALE) return factor;
  throw new InputError(
    `The rate can be scaled by ${LEAST_SCALE} to ${formatNumber(MOST_SCALE)}, not by ${formatNumber(factor)}.`,
  );
}

/** About how many values an export takes. */
function plannedLength(model: Model, options: WriteOptions, factor: number): number {
  const { count = Infinity, duration, slot } = options;
  if (duration === undefined) return count;
  const step =
    model.quantity.of === 'gaps' ? modelMoments(model).mean / factor : (model.quantity.slot ?? slot ?? 1);
  return Math.min(count, Math.ceil(duration / step));
}

/** The steps of work that formatting and writing one record takes. */
const STEPS_TO_WRITE = 10;

/**
 * Refuses an export that would take too long in all, or before its first records show. One of the model's values
 * makes `recordsEach` records on average, as a count makes that many arrivals.
 */
function requireAffordableExport(model: Model, options: WriteOptions, factor: number, recordsEach: number) {
  const { count = Infinity, duration, onDemand, copy, growth = 1 } = options;
  const copies = copy?.of ?? 1;
  const costOf = (records: number, advice: string) => {
    const values =
      copies * plannedLength(model, { ...options, count: records / recordsEach / growth }, factor);
    const written = Math.min(records, values * recordsEach || 0);
    const steps = values * effortOf(model) + written * STEPS_TO_WRITE;
    return { steps, what: `writing ${countOf(Math.ceil(written), 'record')}`, advice };
  };
  const shorter = `Reduce \`${duration === undefined ? 'count' : 'duration'}\`.`;
  const sparse =
    recordsEach > 0
      ? `The model has one arrival in ${formatNumber(1 / recordsEach)} slots, and every slot is simulated. ${shorter}`
      : 'The model has no arrivals, so no `count` of them is ever reached.';
  requireAffordable(costOf(Math.min(count, BLOCK_VALUES), recordsEach < 1 ? sparse : shorter));
  if (!onDemand) requireAffordable(costOf(count, shorter), MOST_STEPS.export);
}

/**
 * The values, one a call. Gaps are divided by the factor and the rest multiplied. A whole value stays whole:
 * what rounding takes from one is carried to the next, so the mean is exact.
 */
export function scaledPath(
  model: Model,
  options: WriteOptions,
  factor: number,
  recordsEach = 1,
): () => number {
  requireAffordableExport(model, options, factor, recordsEach);
  const length = plannedLength(model, options, factor);
  // A short export makes no more values than it needs, since each may be dear.
  const block = Math.ceil(clamp(length / recordsEach || 1, 1, BLOCK_VALUES));
  const { copy } = options;
  const path = copy
    ? streamedCopy(
        model,
        copy.seed,
        copy.index,
        Math.min(length, Math.ceil(MOST_PLANNED_VALUES / copy.of)),
        block,
      )
    : oneByOne(pathOf(model, options.seed, length), block);
  const round = carryingRounder();
  const gaps = model.quantity.of === 'gaps';
  const next = gaps && options.count === undefined ? advancing(path, modelMoments(model).mean) : path;
  return () => {
    const value = next();
    if (factor === 1 || gaps) return value / factor;
    return Number.isInteger(value) ? round(value * factor) : value * factor;
  };
}

/**
 * The values of a source in slots: a series as it is, with `unknown` in its holes, or the sum of a model's users.
 * `recordsEach` is for one copy of the model.
 */
export function slotValues(
  source: Source,
  options: WriteOptions,
  recordsEach = 1,
  unknown = 0,
): () => number {
  if (!isModel(source)) return recordedValues(source, unknown);
  const factor = scaleOf(source, options);
  const valuesOf = (own: WriteOptions) => scaledPath(source, own, factor, recordsEach);
  const shape = loadShapeOf(options);
  if (!shape) return valuesOf(options);
  const step = shape.length > 1 ? stepOf(source, { ...options, note: undefined }) : null;
  // Every copy gives a value for every record, however many users there are.
  return summedValues(source, shape, step ?? 1, options, (own) =>
    valuesOf({ ...own, growth: undefined, rate: undefined }),
  );
}

/** Says whether an export goes on after so many records and seconds, and reports its progress. */
export function limiter(
  { count = Infinity, duration = Infinity, onRecord }: WriteOptions,
  progress?: Progress,
) {
  return (records: number, seconds: number): boolean => {
    onRecord?.(records, seconds);
    if (records % BLOCK_VALUES === 0) progress?.(Math.max(records / count, seconds / duration) || 0);
    return records < count && seconds < duration * (1 - 1e-12);
  };
}
