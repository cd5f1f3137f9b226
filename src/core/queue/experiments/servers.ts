/** Single arrivals at c servers with K places, first come first served: G/G/c/K in Kendall's notation. */
import FlatQueue from 'flatqueue';
import { countOf, formatPercent } from '../../base/format.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import type { MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { exponentialServers, singleServer } from '../analysis/finite-markov.ts';
import { isModulatedPoisson, meanWait } from '../analysis/mean-wait.ts';
import { BLOCK } from '../blocks.ts';
import { arrivalRun } from '../cost.ts';
import { LOAD, plot, PROBABILITY, type Experiment, type FormulaResult } from '../experiment.ts';
import { LogHistogram } from '../log-histogram.ts';
import type { QueueInput } from '../queue-input.ts';
import { including, runLength, type ResolvedSettings } from '../resolved-settings.ts';
import { serviceMixture, serviceTimes } from '../service.ts';
import {
  LONGER_RUN,
  planRun,
  serverSettling,
  startsEmpty,
  unsettled,
  wholeTrace,
  type RunPlan,
  type Settling,
} from '../settling.ts';
import { unstable } from '../warnings.ts';

/** A series of counts may stand for far more arrivals than can be followed one by one. */
const MOST_SPREAD = 1_000_000;

/** One system that the arrivals are offered to: the user's own, or a point of a curve. */
interface Variant {
  room: number;
  /** The factor on the service times. */
  stretch: number;
  plan: RunPlan;
}

class Station {
  blocked = 0;
  readonly waits: LogHistogram;
  readonly variant: Variant;
  /** When each server is next free. */
  private readonly free = new FlatQueue<number>();
  /** When each of the latest customers starts its service, oldest first from `oldest`. */
  private readonly starts: Float64Array | null;
  private oldest = 0;

  constructor({ servers, serviceTime }: ResolvedSettings, variant: Variant) {
    for (let server = 0; server < servers; server++) this.free.push(server, 0);
    this.starts = variant.room === Infinity ? null : new Float64Array(variant.room);
    this.variant = variant;
    this.waits = new LogHistogram(serviceTime);
  }

  get blocking(): number {
    return this.blocked / this.variant.plan.length;
  }

  /** Serves a block of arrivals, which `before` others came before. Those past the end of its own run are ignored. */
  serve(times: Float64Array, services: Float64Array, before: number): void {
    const { free, starts } = this;
    const { stretch, plan } = this.variant;
    const firstCounted = plan.warmUp - before;
    const end = Math.min(times.length, firstCounted + plan.length);
    for (let i = 0; i < end; i++) {
      const start = Math.max(times[i], free.peekValue() ?? 0);
      if (starts && (starts.length > 0 ? starts[this.oldest] : start) > times[i]) {
        if (i >= firstCounted) this.blocked++;
        continue;
      }
      if (starts?.length) {
        starts[this.oldest] = start;
        if (++this.oldest === starts.length) this.oldest = 0;
      }
      free.push(free.pop() ?? 0, start + stretch * services[i]);
      if (i >= firstCounted) this.waits.add(start - times[i], 1);
    }
  }
}

/** The load on each server, at the rate of the traffic that the queue was set up for. */
export const serverLoad = ({ traffic, serviceTime, servers }: ResolvedSettings) =>
  ((traffic.arrivalRate ?? 0) * serviceTime) / servers;

const roomsOf = ({ room = 0 }: ResolvedSettings) => including([1, 2, 5, 10, 20, 50, 100, 200], room);
const loadsOf = (settings: ResolvedSettings) =>
  including([0.1, 0.25, 0.4, 0.55, 0.7, 0.8, 0.9], significant(serverLoad(settings), 12));
const waitsOf = ({ serviceTime, servers }: ResolvedSettings) =>
  logGrid(serviceTime / servers / 10, (serviceTime / servers) * 1e5, 6);

/** The formulas that apply to Markovian arrivals, under their names in Kendall's notation. */
function markovAnalyses(process: MarkovArrivals, settings: ResolvedSettings): FormulaResult[] {
  const { servers, service, room, serviceTime } = settings;
  if (servers > 1 && service !== 'exponential') return [];
  const mixture = (stretch: number) => serviceMixture({ ...settings, serviceTime: stretch * serviceTime });
  const finite = (waiting: number, stretch = 1) =>
    service === 'exponential'
      ? exponentialServers(process, stretch * serviceTime, servers, servers + waiting)
      : singleServer(process, mixture(stretch), 1 + waiting);
  const stretches = loadsOf(settings).map((load) => load / serverLoad(settings));
  const exact = service !== 'sizes' && service !== 'lognormal';
  const modulated = isModulatedPoisson(process);
  const name = `${process.d0.length === 1 ? 'M' : modulated ? 'MMPP' : 'MAP'}/${service === 'exponential' ? 'M' : service === 'deterministic' ? 'D' : 'G'}/${servers}`;
  const own = room === undefined ? null : finite(room);
  const bounded: FormulaResult = {
    method: 'finite',
    label: `${name}/K`,
    exact,
    figures: own ? { blocking: own.blocking, meanWait: own.wait } : {},
    curves: {
      blocking: roomsOf(settings).map((waiting) => finite(waiting)?.blocking ?? NaN),
      ...(room !== undefined && { meanWait: stretches.map((stretch) => finite(room, stretch)?.wait ?? NaN) }),
    },
  };
  if (room !== undefined || servers > 1 || !modulated) return [bounded];
  const endless = (stretch: number) => meanWait(process, mixture(stretch)) ?? NaN;
  const [figures, curves] = [{ meanWait: endless(1) }, { meanWait: stretches.map(endless) }];
  return [{ method: 'mean-wait', label: name, exact, figures, curves }, bounded];
}

/** How long the system takes to settle, with this room and this factor on its service times. */
function settlingOf(input: QueueInput, settings: ResolvedSettings, room: number, stretch: number): Settling {
  const { servers, serviceTime, traffic } = settings;
  const squares = serviceMixture(settings).map(
    ({ weight, mean, phases }) => weight * mean ** 2 * (1 + 1 / phases),
  );
  // For renewal arrivals, the counts' variance over their mean tends to that of the gaps over their squared mean.
  const counted = !input.baseline && !traffic.timed && traffic.quantity.of !== 'work';
  const { perSecond, gapScv = counted ? traffic.deviation ** 2 / traffic.mean : 1 } = input.arrivals();
  return serverSettling({
    servers,
    load: perSecond * serviceTime * stretch,
    room,
    // Gaps of infinite variance have no relaxation time, and are given that of Poisson arrivals.
    gapScv: Number.isFinite(gapScv) ? gapScv : 1,
    serviceScv: sum(squares) / serviceTime ** 2 - 1,
  });
}

/** The user's system and those of the curves, each with the warm-up and the run that it needs. */
function variantsOf(input: QueueInput, settings: ResolvedSettings) {
  const { count, spread } = input.arrivals();
  const variant = (room: number, stretch: number): Variant => ({
    room,
    stretch,
    plan:
      count === undefined
        ? planRun(settlingOf(input, settings, room, stretch), runLength(settings), settings.length)
        : wholeTrace(spread ? Math.min(count, MOST_SPREAD) : count),
  });
  const own = variant(settings.room ?? Infinity, 1);
  const ownLoad = significant(serverLoad(settings), 12);
  const byRoom = roomsOf(settings).map((room) => (room === own.room ? own : variant(room, 1)));
  const byLoad = loadsOf(settings).map((load) =>
    load === ownLoad ? own : variant(own.room, load / serverLoad(settings)),
  );
  const all = [...new Set([own, ...byRoom, ...byLoad])];
  const lengths = all.map(({ plan }) => plan.warmUp + plan.length);
  return { own, byRoom, byLoad, all, longest: Math.max(...lengths), served: sum(lengths) };
}

/** With limited room a queue is stable at any load, since it turns away what it cannot carry. */
function overloadWarnings(load: number, room?: number): string[] {
  if (room === undefined)
    return unstable(load, 'waits grow without end, and these figures grow with the run');
  if (!(load > 1.001)) return [];
  return [
    `The load is ${formatPercent(load, 4)}, so at least ${formatPercent(1 - 1 / load, 3)} of the work is blocked, however much room there is.`,
  ];
}

const WAIT = { label: 'wait', kind: 'time', log: true } as const;
const PLACES = { label: 'places to wait', kind: 'number', log: true } as const;
const MEAN_WAIT = { label: 'mean wait', kind: 'time', log: true } as const;

export const servers: Experiment = {
  label: 'Servers',
  centre: 'mean',
  random: true,
  layout: (settings) => ({
    figures: {
      ...(settings.room !== undefined && { blocking: { label: 'Turned away', kind: 'chance' } }),
      waited: { label: 'Had to wait', kind: settings.room === 0 ? 'share' : 'chance' },
      meanWait: { label: 'Mean wait', kind: 'time' },
      wait50: { label: 'Median wait', kind: 'time' },
      wait90: { label: '90% wait', kind: 'time' },
      wait99: { label: '99% wait', kind: 'time' },
      wait999: { label: '99.9% wait', kind: 'time' },
    },
    curves: {
      waiting: {
        ...plot('Waiting time', PROBABILITY, WAIT, waitsOf(settings)),
        help: 'The share of the accepted arrivals that wait longer than this.',
      },
      blocking: {
        ...plot('Turned away, by places to wait', PROBABILITY, PLACES, roomsOf(settings)),
        help: 'The share of the arrivals that find every place taken.',
      },
      meanWait: {
        ...plot('Mean wait against load', MEAN_WAIT, LOAD, loadsOf(settings)),
        help: 'The same arrivals at faster and slower servers.',
      },
    },
  }),

  size(input, settings) {
    const { longest, served } = variantsOf(input, settings);
    // Each station keeps its servers in a heap, whose depth is their logarithm.
    const serving = 1 + Math.log2(settings.servers) / 4;
    return arrivalRun(input, longest, (serving * served) / longest);
  },

  run(input, settings, seed) {
    const arrivals = input.arrivals();
    const { own, byRoom, byLoad, all, longest } = variantsOf(input, settings);
    const gap = arrivals.gaps(seed, longest);
    const service = serviceTimes(settings, randomStream(seed, 'service'), arrivals.sizes);
    const stations = all.map((variant) => new Station(settings, variant));
    const stationOf = (variant: Variant) => stations[all.indexOf(variant)];
    const [times, services] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    for (let done = 0, time = 0; done < longest; done += BLOCK) {
      const size = Math.min(BLOCK, longest - done);
      for (let i = 0; i < size; i++) [times[i], services[i]] = [(time += gap()), service()];
      for (const station of stations) station.serve(times, services, done);
    }
    const { waits, blocking } = stationOf(own);
    const [wait50, wait90, wait99, wait999] = [0.5, 0.9, 0.99, 0.999].map((p) => waits.quantile(p));
    return {
      observed: own.plan.length,
      figures: { blocking, waited: waits.above(0), meanWait: waits.mean, wait50, wait90, wait99, wait999 },
      curves: {
        waiting: waitsOf(settings).map((wait) => waits.above(wait)),
        blocking: byRoom.map((variant) => stationOf(variant).blocking),
        meanWait: byLoad.map((variant) => stationOf(variant).waits.mean),
      },
    };
  },

  assess(input, settings) {
    const { perSecond, markov, spread, count } = input.arrivals();
    const { room, plan } = variantsOf(input, settings).own;
    const notes = spread ? ["Each slot's arrivals were spread at random inside it."] : [];
    if (count !== undefined && count > plan.length)
      notes.push(`Only the first ${countOf(MOST_SPREAD, 'arrival')} were queued.`);
    const warnings = [
      ...overloadWarnings((perSecond * settings.serviceTime) / settings.servers, settings.room),
      ...(count === undefined
        ? unsettled(plan, 'arrival', LONGER_RUN)
        : startsEmpty(settlingOf(input, settings, room, 1), plan.length)),
    ];
    return { analyses: markov ? markovAnalyses(markov, settings) : [], warnings, notes };
  },
};
