/** What the calculators take from a trace or a model. */
import { InputError } from '../base/input-error.ts';
import { MEGABITS_IN } from '../base/typed-amounts.ts';
import { GAPS, MOST_ARRIVALS } from '../measure/burstiness/traffic-forms.ts';
import { arrivalPeakedness } from '../measure/peakedness.ts';
import { comparableTo } from '../models/model.ts';
import { familyOf } from '../models/registry.ts';
import { nameOf, type TraceOrModel } from '../models/trace-or-model.ts';
import { logGrid, significant } from '../numeric/grid.ts';
import { sum } from '../numeric/matrix.ts';
import { measuredBandwidths } from '../queue/bandwidth.ts';
import { collect, replayOf } from '../queue/blocks.ts';
import { queueInputOf, type ArrivalInput, type QueueInput } from '../queue/queue-input.ts';
import {
  resolveSettings,
  runLength,
  type ResolvedSettings,
  type TrafficStats,
} from '../queue/resolved-settings.ts';
import type { Calculator } from './calculator.ts';
import { withValue } from './inputs.ts';
import type { Question, TakenCurve } from './question.ts';

/** The traffic that is offered to a calculator's servers or link. */
export interface OfferedTraffic {
  source: TraceOrModel;
  traffic: TrafficStats;
  seed: number;
}

export function queueInputFor({ source, traffic, seed }: OfferedTraffic): {
  feed: QueueInput;
  setup: ResolvedSettings;
} {
  if (traffic.quantity.slot === null)
    throw new InputError(
      'The calculators work in real time, and the length of a slot is unknown. Give the trace its slot, such as 5 min.',
    );
  const setup = resolveSettings(traffic, {}, seed);
  return { feed: queueInputOf(source, setup), setup };
}

/** Of arrivals that are spread at random inside their slots, with the counts taken as periodic. `mu` is per slot. */
export function spreadPeakedness(counts: Float64Array, mu: number): number {
  const [n, mean, stay] = [counts.length, sum(counts) / counts.length, Math.exp(-mu)];
  let earlier = counts.reduce((level, count) => stay * level + count - mean, 0) / -Math.expm1(-mu * n);
  let [same, apart] = [0, 0];
  for (const count of counts) {
    same += (count - mean) ** 2 - count;
    apart += (count - mean) * earlier;
    earlier = stay * earlier + count - mean;
  }
  const inside = mu < 1e-4 ? 0.5 - mu / 6 : (mu + Math.expm1(-mu)) / mu ** 2;
  return 1 + (same * inside + apart * (Math.expm1(-mu) / mu) ** 2) / (n * mean);
}

/** The peakedness at any holding time, and the longest at which that can be measured. */
function peakednessOf(feed: QueueInput, setup: ResolvedSettings): [(holding: number) => number, number] {
  const arrivals = feed.arrivals();
  const gapsModel = !arrivals.spread && feed.model && comparableTo(feed.model, GAPS);
  const theory = gapsModel
    ? familyOf(gapsModel.family).theory?.(gapsModel.params, GAPS)?.arrivals
    : undefined;
  if (theory) return [(holding) => 1 + theory.transform(1 / holding, 0), 1e7 / arrivals.rate];
  if (arrivals.spread) {
    const counts = feed.trace ?? collect(feed.path(setup.seed, runLength(setup)), runLength(setup));
    return [(holding) => spreadPeakedness(counts, setup.step / holding), (counts.length * setup.step) / 10];
  }
  const count = Math.min(arrivals.count ?? MOST_ARRIVALS / 5, MOST_ARRIVALS);
  const next = arrivals.gaps(setup.seed, count);
  const gaps = Float64Array.from({ length: count }, () => next());
  return [(holding) => arrivalPeakedness(gaps, 1 / holding), sum(gaps) / 10];
}

function takeArrivals(offered: OfferedTraffic, question: Question): Question {
  const { holding } = question.values;
  if (holding === undefined)
    throw new InputError('Give a holding time first: the load and the peakedness depend on it.');
  const { feed, setup } = queueInputFor(offered);
  const { rate } = callsIn({ feed, setup });
  const [at, longest] = peakednessOf(feed, setup);
  if (holding > longest * (1 + 1e-9))
    throw new InputError(
      `The traffic is too short for that holding time, which can be at most ${significant(longest, 3)} s here.`,
    );
  const x = [...new Set([...logGrid(Math.min(0.1 / rate, longest / 10), longest, 5), holding])].sort(
    (a, b) => a - b,
  );
  const curve = { name: nameOf(offered.source), x, y: x.map((each) => significant(at(each), 5)) };
  return { ...withValue(question, 'rate', significant(rate, 7)), curve };
}

/** The Mbit in one unit of the traffic's values. */
export function unitFactor({ quantity }: TrafficStats): number {
  const factor = MEGABITS_IN[quantity.unit];
  if (factor) return factor;
  throw new InputError('A link carries data, so this needs work per slot, with bytes or bits as its unit.');
}

/** The source's single arrivals. */
export function callsIn({ feed, setup }: ReturnType<typeof queueInputFor>): ArrivalInput {
  if (setup.traffic.arrivalRate !== null) return feed.arrivals();
  throw new InputError(
    'This traffic is an amount of work, and does not say when calls arrive. Open a trace of times or of whole counts, or the example "Call centre".',
  );
}

function takeBandwidth(offered: OfferedTraffic): TakenCurve {
  const { feed, setup } = queueInputFor(offered);
  const length = feed.trace?.length ?? runLength(setup);
  const thetas = logGrid(1e-6 / feed.mean, 1e3 / feed.mean, 6);
  const { model } = feed;
  const cumulant = model && familyOf(model.family).structure?.(model.params, model.quantity).cumulant;
  const perSlot = cumulant
    ? thetas.map((theta) => Math.min(1e30, cumulant(theta) / theta))
    : measuredBandwidths(
        replayOf(() => feed.path(setup.seed, length), length),
        length,
        thetas,
      );
  const factor = unitFactor(offered.traffic);
  return {
    name: nameOf(offered.source),
    x: [1e-30, ...thetas.map((theta) => significant(theta / factor, 4))],
    y: [feed.mean, ...perSlot].map((each) =>
      significant((Math.max(feed.mean, each) * factor) / setup.step, 5),
    ),
  };
}

/** The question, with its traffic replaced by the source's. */
export function takeTraffic(
  { takes, label }: Calculator,
  question: Question,
  offered: OfferedTraffic,
): Question {
  if (!takes) throw new InputError(`${label} counts its own sources, so it takes no trace.`);
  const taken =
    takes.what === 'arrivals'
      ? takeArrivals(offered, question)
      : { ...question, curve: takeBandwidth(offered) };
  return takes.replaces.includes(taken.unknown ?? '') ? { ...taken, unknown: undefined } : taken;
}
