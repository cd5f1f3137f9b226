/** Single arrivals at c servers with K places, first come first served: G/G/c/K in Kendall's notation. */
import FlatQueue from 'flatqueue';
import { countOf } from '../../base/format.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import type { MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { randomStream } from '../../numeric/random.ts';
import { exponentialServers, singleServer } from '../analysis/finite-markov.ts';
import { isModulatedPoisson, meanWait } from '../analysis/mean-wait.ts';
import { BLOCK } from '../blocks.ts';
import { LOAD, plot, PROBABILITY, type Experiment, type FormulaResult } from '../experiment.ts';
import { LogHistogram } from '../log-histogram.ts';
import type { ArrivalInput } from '../queue-input.ts';
import { including, runLength, type ResolvedSettings } from '../resolved-settings.ts';
import { serviceMixture, serviceTimes } from '../service.ts';
import { unstable } from '../warnings.ts';
import { warmUp } from './steady-run.ts';

/** A series of counts may stand for far more arrivals than can be followed one by one. */
const MOST_SPREAD = 1_000_000;

class Station {
  blocked = 0;
  waits: LogHistogram;
  /** When each server is next free. */
  private readonly free = new FlatQueue<number>();
  /** When each of the latest customers starts its service, oldest first from `oldest`. */
  private readonly starts: Float64Array | null;
  private oldest = 0;
  private readonly stretch: number;
  private readonly scale: number;

  /** Service times are multiplied by `stretch`. */
  constructor({ servers, serviceTime }: ResolvedSettings, room: number | undefined, stretch: number) {
    for (let server = 0; server < servers; server++) this.free.push(server, 0);
    this.starts = room === undefined ? null : new Float64Array(room);
    [this.stretch, this.scale] = [stretch, serviceTime];
    this.waits = new LogHistogram(serviceTime);
  }

  resetCounts(): void {
    this.blocked = 0;
    this.waits = new LogHistogram(this.scale);
  }

  serve(times: Float64Array, services: Float64Array, count: number): void {
    const { free, starts, stretch } = this;
    for (let i = 0; i < count; i++) {
      const start = Math.max(times[i], free.peekValue() ?? 0);
      if (starts && (starts.length > 0 ? starts[this.oldest] : start) > times[i]) {
        this.blocked++;
        continue;
      }
      if (starts?.length) {
        starts[this.oldest] = start;
        if (++this.oldest === starts.length) this.oldest = 0;
      }
      free.push(free.pop() ?? 0, start + stretch * services[i]);
      this.waits.add(start - times[i], 1);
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

const countFor = ({ count, spread }: ArrivalInput, settings: ResolvedSettings) =>
  count === undefined ? runLength(settings) : spread ? Math.min(count, MOST_SPREAD) : count;

const WAIT = { label: 'wait', kind: 'time', log: true } as const;
const PLACES = { label: 'places to wait', kind: 'number', log: true } as const;
const MEAN_WAIT = { label: 'mean wait', kind: 'time', log: true } as const;

export const servers: Experiment = {
  label: 'Servers',
  centre: 'mean',
  random: true,
  layout: (settings) => ({
    figures: {
      ...(settings.room !== undefined && { blocking: { label: 'Blocked', kind: 'chance' } }),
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
        ...plot('Blocking against room', PROBABILITY, PLACES, roomsOf(settings)),
        help: 'The share of the arrivals that find every place taken.',
      },
      meanWait: {
        ...plot('Mean wait against load', MEAN_WAIT, LOAD, loadsOf(settings)),
        help: 'The same arrivals at faster and slower servers.',
      },
    },
  }),

  run(input, settings, seed) {
    const arrivals = input.arrivals();
    const count = countFor(arrivals, settings);
    const gap = arrivals.gaps(seed, count + warmUp(input, count));
    const service = serviceTimes(settings, randomStream(seed, 'service'), arrivals.sizes);
    const own = new Station(settings, settings.room, 1);
    const byRoom = roomsOf(settings).map((room) => new Station(settings, room, 1));
    const byLoad = loadsOf(settings).map(
      (load) => new Station(settings, settings.room, load / serverLoad(settings)),
    );
    const all = [own, ...byRoom, ...byLoad];
    const [times, services] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    let time = 0;
    for (const stage of [warmUp(input, count), count]) {
      all.forEach((station) => station.resetCounts());
      for (let left = stage; left > 0; left -= BLOCK) {
        const size = Math.min(BLOCK, left);
        for (let i = 0; i < size; i++) [times[i], services[i]] = [(time += gap()), service()];
        all.forEach((station) => station.serve(times, services, size));
      }
    }
    const { waits } = own;
    const [wait50, wait90, wait99, wait999] = [0.5, 0.9, 0.99, 0.999].map((p) => waits.quantile(p));
    const [blocking, waited] = [own.blocked / count, waits.above(0)];
    return {
      observed: count,
      figures: { blocking, waited, meanWait: waits.mean, wait50, wait90, wait99, wait999 },
      curves: {
        waiting: waitsOf(settings).map((wait) => waits.above(wait)),
        blocking: byRoom.map(({ blocked }) => blocked / count),
        meanWait: byLoad.map((station) => station.waits.mean),
      },
    };
  },

  assess(input, settings) {
    const arrivals = input.arrivals();
    const { perSecond, markov, spread, count = 0 } = arrivals;
    const consequence =
      settings.room === undefined
        ? 'waits grow without end, and these figures grow with the run'
        : 'only blocking keeps it finite';
    const notes = spread ? ["Each slot's arrivals were spread at random inside it."] : [];
    if (count > countFor(arrivals, settings))
      notes.push(`Only the first ${countOf(MOST_SPREAD, 'arrival')} were queued.`);
    const warnings = unstable((perSecond * settings.serviceTime) / settings.servers, consequence);
    return { analyses: markov ? markovAnalyses(markov, settings) : [], warnings, notes };
  },
};
