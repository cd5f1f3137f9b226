/** A trace as jobs for servers: when each request arrives, and how long it is served. */
import { countOf, formatDuration, formatNumber } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import { describeQuantity, type Quantity } from '../../base/quantity.ts';
import { moments } from '../../measure/moments.ts';
import { carryingRounder } from '../../models/streams.ts';
import { exponential, randomStream } from '../../numeric/random.ts';
import { isCounts } from '../../queue/queued-traffic.ts';
import { slotIndex } from '../../trace/binning.ts';
import { clockText } from '../../trace/clock.ts';
import { slotsOfValues } from '../../trace/omitted.ts';
import { runningSum, type Sample } from '../../trace/sample.ts';
import type { Jobs } from './replay.ts';
import { serviceOf, serviceTimesOf } from './service-times.ts';

export interface TraceJobs extends Jobs {
  /** The time in which they could arrive, so without the slots that are unknown or closed. */
  observed: number;
  /** The length of the slots that the times were made up inside; null where they are the trace's own. */
  spreadOver: number | null;
  /** Another seed gives other jobs. */
  random: boolean;
  notes: string[];
  warnings: string[];
  /** Those of the warnings that are guesses, for the answer to repeat. */
  assumed: string[];
}

type Arrivals = Omit<TraceJobs, 'services' | 'random' | 'assumed'>;

/** A replay holds about 32 bytes for each job. */
export const MOST_JOBS = 20_000_000;

/** The running sums of n + 1 exponential draws, over their total, are n uniform places in rising order. */
function spread(counts: Float64Array, slots: Float64Array, slot: number, seed: number): Float64Array {
  const random = randomStream(seed, 'spread');
  const times = new Float64Array(counts.reduce((total, count) => total + count, 0));
  for (let i = 0, first = 0; i < counts.length; first += counts[i++]) {
    if (counts[i] === 0) continue;
    const end = first + counts[i];
    let total = 0;
    for (let job = first; job < end; job++) times[job] = total += exponential(random);
    total += exponential(random);
    for (let job = first; job < end; job++) times[job] = (slots[i] + times[job] / total) * slot;
  }
  return times;
}

const spreadNote = (slot: number | null) =>
  `The requests of each slot were spread at random inside it, so bursts shorter than ${slot ? formatDuration(slot) : 'a slot'} are unseen.`;

/** The fullest run of slots that can be replayed, as the options that choose it. */
function busiestWindow({ values, omitted = [], quantity, clock }: Sample): string {
  const slots = slotsOfValues(values.length, omitted);
  const peak = values.indexOf(moments(values).max);
  let [first, last, total] = [peak, peak, values[peak]];
  if (total > MOST_JOBS)
    return 'Even one slot has more. Size one of several equal parts of the system, with `growth` below 1';
  for (;;) {
    const [before, after] = [values[first - 1] ?? -1, values[last + 1] ?? -1];
    if (Math.max(before, after) < 0 || (total += Math.max(before, after)) > MOST_JOBS) break;
    if (before > after) first--;
    else last++;
  }
  const seconds = [slots[first], slots[last] + 1].map((slot) => slot * (quantity.slot ?? 1));
  const [start, end] = seconds.map((time) =>
    clock && !clock.lacks && !clock.spliced ? clockText(clock, time) : null,
  );
  const window =
    start && end
      ? `${start} to ${end}`
      : `${seconds[0]} to ${seconds[1]}, counted from the start of what was read`;
  return `Choose the busy hours with \`from\` and \`to\`: the stretch around the peak that fits runs from ${window}`;
}

export function requireReplayable(count: number, advice: () => string): void {
  if (count <= MOST_JOBS) return;
  throw new InputError(
    `That is too much work: ${countOf(Math.round(count), 'request')} would be replayed one by one, and the limit is ${formatNumber(MOST_JOBS)}. ${advice()}.`,
  );
}

/** The units, beside bytes and bits, of a series that does not count what is served. */
const NOT_REQUESTS = ['tokens', 'percent', 's'];

export function requireCounts(quantity: Quantity): void {
  if (!isCounts(quantity) || NOT_REQUESTS.includes(quantity.unit))
    throw new InputError(
      `Servers take single requests, and the traffic is ${describeQuantity(quantity)}. Use a log of the requests or a series of their counts, ` +
        'or ask for a capacity with `loss` and `buffer` or `delay`.',
    );
}

/** What rounding takes from one count is carried to the next. */
export function wholeCounts(values: Float64Array): Float64Array {
  const { min, whole } = moments(values);
  if (min < 0)
    throw new InputError(
      `The trace has negative values, such as ${formatNumber(min)}, which are no counts of requests.`,
    );
  return whole ? values : values.map(carryingRounder());
}

function arrivalsOfCounts(sample: Sample, seed: number): Arrivals {
  const { values, quantity, omitted = [] } = sample;
  requireCounts(quantity);
  const { mean, whole } = moments(values);
  const counts = wholeCounts(values);
  requireReplayable(mean * values.length, () => busiestWindow(sample));
  const slot = quantity.slot ?? 1;
  const notes = [spreadNote(quantity.slot)];
  if (!whole)
    notes.push('The counts are not whole, so each was rounded and the difference carried to the next.');
  if (quantity.of === 'values' && !quantity.unit) notes.push('The values were taken for counts of requests.');
  return {
    times: spread(counts, slotsOfValues(values.length, omitted), slot, seed),
    observed: values.length * slot,
    spreadOver: slot,
    notes,
    warnings: quantity.slot
      ? []
      : ['The length of a slot is not known, so the service time and the wait are in slots.'],
  };
}

function arrivalsOfTimes(
  times: Float64Array,
  { slotGiven, quantity: { slot } }: Sample,
  seed: number,
): Arrivals {
  requireReplayable(times.length, () => 'Choose the busy hours with `from` and `to`');
  // n arrivals have n - 1 gaps between them.
  const observed =
    times.length > 1 ? ((times[times.length - 1] - times[0]) * times.length) / (times.length - 1) : 0;
  if (!slotGiven || !slot) {
    const notes = slot ? ['Requests are replayed at their own times, whatever the slot.'] : [];
    return { times, observed, spreadOver: null, notes, warnings: [] };
  }
  const [counts, slots]: number[][] = [[], []];
  for (const time of times) {
    const index = slotIndex(time, slot);
    if (index === slots.at(-1)) counts[counts.length - 1]++;
    else {
      slots.push(index);
      counts.push(1);
    }
  }
  return {
    times: spread(Float64Array.from(counts), Float64Array.from(slots), slot, seed),
    observed,
    spreadOver: slot,
    notes: [`${spreadNote(slot)} Give no slot to replay them at their own times.`],
    warnings: [],
  };
}

/** When each request arrived, if the sample tells. */
export const timesOf = ({ times, quantity, values }: Sample) =>
  times ?? (quantity.of === 'gaps' ? runningSum(values) : undefined);

/** Times are in seconds on the sample's own clock, where slots that were left out keep their place. */
export function jobsOf(sample: Sample, given: string | number, seed: number): TraceJobs {
  const own = timesOf(sample);
  const arrivals = own ? arrivalsOfTimes(own, sample, seed) : arrivalsOfCounts(sample, seed);
  const service = serviceOf(given, sample);
  if (service.inSeconds && !own && sample.quantity.slot === null)
    throw new InputError(
      'The service time has a unit, but the length of a slot is not known. Give `slot`, or a bare number of slots.',
    );
  const { length } = arrivals.times;
  // Counts come with a sample of what their requests carried, and not with each one's own.
  const [column] = service.cells.values();
  const random = randomStream(seed, 'rows');
  const rows =
    column && (!own || column.length !== length)
      ? new Float64Array(length).map(() => Math.floor(random() * column.length))
      : undefined;
  const drawn = rows
    ? ["Each request's columns were drawn at random, so runs of large ones are unseen."]
    : [];
  return {
    ...arrivals,
    services: serviceTimesOf(service, length, seed, rows),
    random: service.random || arrivals.spreadOver !== null || rows !== undefined,
    notes: [...arrivals.notes, ...service.notes, ...drawn],
    warnings: [...arrivals.warnings, ...service.assumed, ...service.warnings],
    assumed: service.assumed,
  };
}
