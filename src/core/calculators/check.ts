/** Checks an answer by simulating a trace or a model. */
import type { Estimate } from '../base/amounts.ts';
import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { nameOf } from '../models/trace-or-model.ts';
import { clamp } from '../numeric/bounds.ts';
import { randomStream } from '../numeric/random.ts';
import { collect } from '../queue/blocks.ts';
import { estimate } from '../queue/experiment.ts';
import { SlottedQueue } from '../queue/lindley.ts';
import { runLength } from '../queue/resolved-settings.ts';
import { resultsOf, type Amounts, type Calculator, type Extras } from './calculator.ts';
import { serveCalls } from './call-centre.ts';
import { callsIn, queueInputFor, unitFactor, type OfferedTraffic } from './from-traffic.ts';

export interface Check {
  figures: Record<string, Estimate>;
  notes: string[];
}

/** Calls in one run, and in all. */
const [MOST_CALLS, CALL_BUDGET, MODEL_CALLS] = [8e6, 4e6, 200_000];
const SLOT_BUDGET = 2e8;

export function repeated(
  runs: number,
  observed: number,
  isShare: (key: string) => boolean,
  run: (index: number) => Amounts,
  progress: Progress,
): Check['figures'] {
  const rows = Array.from({ length: runs }, (_, index) => {
    progress(index / runs);
    return run(index);
  });
  const known = Object.keys(rows[0]).filter((key) => rows.some((row) => Number.isFinite(row[key])));
  return Object.fromEntries(
    known.map((key) => [
      key,
      estimate(
        rows.map((row) => row[key]),
        'mean',
        isShare(key) ? 'chance' : 'number',
        observed * runs,
      ),
    ]),
  );
}

/** How many of a source's calls to follow, how often, and what to say of that. */
export function callsOf(offered: OfferedTraffic) {
  const { feed, setup } = queueInputFor(offered);
  const arrivals = callsIn({ feed, setup });
  const count = Math.min(Math.floor(arrivals.count ?? MODEL_CALLS), MOST_CALLS);
  const runs = clamp(Math.floor(CALL_BUDGET / count), 3, 20);
  const notes = [
    `${runs} runs of ${count < Math.floor(arrivals.count ?? 0) ? 'the first ' : ''}${countOf(count, 'call')} of ${nameOf(offered.source)}, with exponential holding times and 95% intervals.`,
    ...(arrivals.spread ? ["Each slot's calls were spread at random inside it."] : []),
  ];
  return { arrivals, count, runs, notes, warmUp: feed.trace ? 0 : count / 10 };
}

function checkCalls(
  calculator: Calculator,
  values: Amounts,
  extras: Extras,
  offered: OfferedTraffic,
  progress: Progress,
): Check {
  const { arrivals, count, runs, notes, warmUp } = callsOf(offered);
  // Running the traffic faster is the same as holding each call longer.
  const holding = values.load / arrivals.rate;
  const speed = holding / values.holding;
  if (Math.abs(speed - 1) > 1e-3)
    notes.push(`It was played at ${formatNumber(speed)} times its speed, to offer this load.`);
  const run = (index: number) =>
    calculator.simulate?.(
      (servers, patience) => {
        if (!Number.isInteger(servers) || servers < 1)
          throw new InputError('Only whole servers can be simulated, and at least one.');
        const centre = {
          servers: [servers],
          period: Infinity,
          holding,
          patience: patience * holding || 0,
          within: (values.within / values.holding) * holding,
        };
        const seed = offered.seed + index;
        const served = serveCalls(
          centre,
          arrivals.gaps(seed, count + warmUp),
          count,
          warmUp,
          randomStream(seed, 'calls'),
        );
        return { ...served, meanWait: served.meanWait / holding };
      },
      values,
      extras,
    ) ?? {};
  return {
    figures: repeated(runs, count, (key) => resultsOf(calculator)[key].kind === 'share', run, progress),
    notes,
  };
}

function checkLink(
  { sources, capacity, buffer, otherBandwidth }: Amounts,
  { curve }: Extras,
  offered: OfferedTraffic,
  progress: Progress,
): Check {
  if (!curve) throw new InputError('Take the source from the trace or a model first.');
  const { feed, setup } = queueInputFor(offered);
  const length = feed.trace?.length ?? runLength(setup);
  const most = Math.floor(SLOT_BUDGET / (feed.trace ? 3 : 30) / length);
  if (!Number.isInteger(sources) || sources > most)
    throw new InputError(
      `Only a whole number of sources can be simulated, and of this length at most ${formatNumber(most)}.`,
    );
  const runs = clamp(Math.floor((3 * most) / sources), 3, 20);
  const factor = unitFactor(offered.traffic);
  const run = (index: number) => {
    const [work, random] = [new Float64Array(length), randomStream(offered.seed + index, 'copies')];
    for (let copy = 0; copy < sources; copy++)
      collect(feed.copy(random, length), length).forEach((value, t) => (work[t] += value));
    new SlottedQueue(((capacity - otherBandwidth) * setup.step) / factor, Infinity).serve(work, work);
    return { overflow: work.filter((backlog) => backlog * factor > buffer).length / length };
  };
  return {
    figures: repeated(runs, length, () => true, run, progress),
    notes: [
      `${runs} runs of ${countOf(sources, 'independent copy', 'independent copies')} of ${nameOf(offered.source)}, with 95% intervals.`,
      ...(otherBandwidth > 0
        ? ['The further types were given their effective bandwidth, and not simulated.']
        : []),
    ],
  };
}

/** `values` are an answer's. */
export function check(
  calculator: Calculator,
  values: Amounts,
  extras: Extras,
  offered: OfferedTraffic,
  progress: Progress,
): Check {
  if (calculator.simulate) return checkCalls(calculator, values, extras, offered, progress);
  return checkLink(values, extras, offered, progress);
}
