/** Checks an answer by simulating a trace or a model. */
import type { Estimate } from '../base/amounts.ts';
import { countOf, formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { nameOf } from '../models/trace-or-model.ts';
import { clamp } from '../numeric/bounds.ts';
import { randomStream } from '../numeric/random.ts';
import { collect } from '../queue/blocks.ts';
import { arrivalRun, requireAffordableRuns, slotRun } from '../queue/cost.ts';
import { estimate } from '../queue/experiment.ts';
import { WorkQueue } from '../queue/lindley.ts';
import { steadyLength } from '../queue/queue-input.ts';
import { planRun, serverSettling, startsEmpty, unsettled } from '../queue/settling.ts';
import { resultsOf, type Amounts, type Calculator, type Extras, type Serve } from './calculator.ts';
import { serveCalls, type Centre } from './call-centre.ts';
import { callsIn, megabitsPerUnit, queueInputFor, type OfferedTraffic } from './from-traffic.ts';
import { lawInWords, scvOf, shapeInputOf, type Law } from './holding-law.ts';

export interface Check {
  figures: Record<string, Estimate>;
  notes: string[];
}

/** The most calls of a trace in one run, which bounds the time of a check. */
const MOST_CALLS = 8e6;
/** The calls in one run of a model, which has no length of its own. */
const MODEL_CALLS = 200_000;
/** The calls, or the slots of all copies, to spend on the runs together. */
const CALL_BUDGET = 4e6;
const SLOT_BUDGET = 2e8;
const STEPS_TO_SERVE = 6;

/** Independent runs, each of which observes as many calls or slots. */
interface Simulation {
  runs: number;
  observed: number;
  run: (index: number) => Amounts;
  notes: string[];
}

/** Runs a simulation, and gives each result that it knows as a mean with a 95% interval. */
export function estimates(
  simulation: Simulation,
  isShare: (key: string) => boolean,
  progress: Progress,
): Check {
  const { runs, observed, run, notes } = simulation;
  const rows = Array.from({ length: runs }, (_, index) => {
    progress(index / runs);
    return run(index);
  });
  const figures: Check['figures'] = {};
  for (const key of Object.keys(rows[0])) {
    const values = rows.map((row) => row[key]);
    if (values.some(Number.isFinite))
      figures[key] = estimate(values, 'mean', isShare(key) ? 'chance' : 'number', observed * runs);
  }
  return { figures, notes };
}

/** How many of a source's calls to follow, how often, and what to say of that. `serve` makes one run. */
export function callsOf(offered: OfferedTraffic, law?: Law) {
  const { input, settings } = queueInputFor(offered);
  const arrivals = callsIn(input, settings);
  const count = Math.min(Math.floor(arrivals.count ?? MODEL_CALLS), MOST_CALLS);
  const runs = clamp(Math.floor(CALL_BUDGET / count), 3, 20);
  const cut = count < Math.floor(arrivals.count ?? 0);
  const notes = [
    `${runs} runs of ${cut ? 'the first ' : ''}${countOf(count, 'call')} of ${nameOf(offered.source)}, with ${lawInWords(law)}${shapeInputOf(law ?? {}) ? ',' : ''} and 95% intervals.`,
    ...(arrivals.spread ? ["Each slot's calls were spread at random inside it."] : []),
  ];
  const planOf = ({ servers, holding, patience }: Centre) => {
    // A roster has no steady state, and starts as empty as its trace does.
    if (servers.length > 1) return { warmUp: 0, cautions: [] };
    const settling = serverSettling({
      servers: servers[0],
      load: arrivals.perSecond * holding,
      serviceScv: scvOf(law),
      room: patience === 0 ? 0 : Infinity,
      patience: patience / holding,
    });
    if (input.trace) return { warmUp: 0, cautions: startsEmpty(settling, count) };
    const plan = planRun(settling, count, count);
    return {
      ...plan,
      cautions: unsettled(plan, 'call', 'Check a smaller system, or one with a lower load.'),
    };
  };
  const serve = (centre: Centre, index: number) => {
    const { warmUp, cautions } = planOf(centre);
    const size = arrivalRun(input, warmUp + count, STEPS_TO_SERVE);
    requireAffordableRuns(runs, size, 'Leave out `simulate`, or use other traffic.');
    notes.push(...cautions.filter((caution) => !notes.includes(caution)));
    const seed = offered.seed + index;
    return serveCalls(
      { ...centre, law },
      arrivals.gaps(seed, count + warmUp),
      count,
      warmUp,
      randomStream(seed, 'calls'),
    );
  };
  return { runs, observed: count, cut, notes, serve, perSecond: arrivals.perSecond };
}

export type Calls = ReturnType<typeof callsOf>;

function callSimulation(calculator: Calculator, values: Amounts, extras: Extras, offered: OfferedTraffic) {
  const calls = callsOf(offered, extras.law);
  // Running the traffic faster is the same as holding each call longer.
  const holding = values.load / calls.perSecond;
  const within = (values.within / values.holding) * holding;
  const speed = holding / values.holding;
  if (Math.abs(speed - 1) > 1e-3)
    calls.notes.push(`It was played at ${formatNumber(speed)} times its speed, to offer this load.`);
  const run = (index: number) => {
    const serve: Serve = (servers, patience) => {
      if (!Number.isInteger(servers) || servers < 1)
        throw new InputError('Only whole servers can be simulated, and at least one.');
      const centre = { servers: [servers], period: Infinity, holding, within };
      const served = calls.serve({ ...centre, patience: patience * holding || 0 }, index);
      return { ...served, meanWait: served.meanWait / holding };
    };
    return calculator.simulate?.(serve, values, extras) ?? {};
  };
  return { ...calls, run };
}

function linkSimulation(values: Amounts, { curve }: Extras, offered: OfferedTraffic): Simulation {
  const { sources, capacity, buffer, otherBandwidth } = values;
  if (!curve) throw new InputError('Take the source from the trace or a model first.');
  const { input, settings } = queueInputFor(offered);
  const length = steadyLength(input, settings);
  // There are at least three runs, and a model's slot counts as ten of a trace's, which are only copied.
  const most = Math.floor(SLOT_BUDGET / (input.trace ? 3 : 30) / length);
  if (!Number.isInteger(sources) || sources > most)
    throw new InputError(
      `Only a whole number of sources can be simulated, and of this length at most ${formatNumber(most)}.`,
    );
  const runs = clamp(Math.floor((3 * most) / sources), 3, 20);
  requireAffordableRuns(
    runs,
    slotRun(input, sources * length, 1),
    'Reduce `sources`, or leave out `simulate`.',
  );
  const factor = megabitsPerUnit(offered.traffic);
  const run = (index: number) => {
    const [work, random] = [new Float64Array(length), randomStream(offered.seed + index, 'copies')];
    for (let copy = 0; copy < sources; copy++)
      collect(input.copy(random, length), length).forEach((value, t) => (work[t] += value));
    const queue = new WorkQueue(((capacity - otherBandwidth) * settings.step) / factor, Infinity);
    // One lap of the same work leaves the backlog that it would have if it had always been repeating.
    queue.serve(work, new Float64Array(length));
    queue.serve(work, work);
    return { overflow: work.filter((backlog) => backlog * factor > buffer).length / length };
  };
  const notes = [
    `${runs} runs of ${countOf(sources, 'independent copy', 'independent copies')} of ${nameOf(offered.source)}, with 95% intervals.`,
  ];
  if (otherBandwidth > 0)
    notes.push('The further types were given their effective bandwidth, and not simulated.');
  return { runs, observed: length, run, notes };
}

/** `values` are an answer's. */
export function check(
  calculator: Calculator,
  values: Amounts,
  extras: Extras,
  offered: OfferedTraffic,
  progress: Progress,
): Check {
  const simulation = calculator.simulate
    ? callSimulation(calculator, values, extras, offered)
    : linkSimulation(values, extras, offered);
  return estimates(simulation, (key) => resultsOf(calculator)[key].kind === 'share', progress);
}
