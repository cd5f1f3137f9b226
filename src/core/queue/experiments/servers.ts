/** G/G/c/K, first come first served. */
import FlatQueue from 'flatqueue';
import { countOf } from '../../base/format.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import type { MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { randomStream } from '../../numeric/random.ts';
import { exponentialServers, singleServer } from '../analysis/finite-markov.ts';
import { meanWait } from '../analysis/mean-wait.ts';
import { BLOCK } from '../blocks.ts';
import type { Experiment, FormulaResult } from '../experiment.ts';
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

  forget(): void {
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

const roomsOf = ({ room }: ResolvedSettings) => {
  const grid = [1, 2, 5, 10, 20, 50, 100, 200];
  return room ? including(grid, room) : grid;
};
const loadsOf = (setup: ResolvedSettings) => {
  const grid = [0.1, 0.25, 0.4, 0.55, 0.7, 0.8, 0.9];
  return serverLoad(setup) > 0 ? including(grid, significant(serverLoad(setup), 12)) : grid;
};
const waitsOf = ({ serviceTime, servers }: ResolvedSettings) =>
  logGrid(serviceTime / servers / 10, (serviceTime / servers) * 1e5, 6);

function markovAnalyses(process: MarkovArrivals, setup: ResolvedSettings): FormulaResult[] {
  const { servers, service, room, serviceTime } = setup;
  if (servers > 1 && service !== 'exponential') return [];
  const mixture = (stretch: number) => serviceMixture({ ...setup, serviceTime: stretch * serviceTime });
  const finite = (waiting: number, stretch = 1) =>
    service === 'exponential'
      ? exponentialServers(process, stretch * serviceTime, servers, servers + waiting)
      : singleServer(process, mixture(stretch), 1 + waiting);
  const stretches = loadsOf(setup).map((load) => load / serverLoad(setup));
  const exact = service !== 'sizes' && service !== 'lognormal';
  const modulated = process.d1.every((row, i) => row.every((rate, j) => i === j || rate === 0));
  const name = `${process.d0.length === 1 ? 'M' : modulated ? 'MMPP' : 'MAP'}/${service === 'exponential' ? 'M' : service === 'deterministic' ? 'D' : 'G'}/${servers}`;
  const own = room === undefined ? null : finite(room);
  const bounded: FormulaResult = {
    method: 'finite',
    label: `${name}/K`,
    exact,
    figures: own ? { blocking: own.blocking, meanWait: own.wait } : {},
    curves: {
      blocking: roomsOf(setup).map((waiting) => finite(waiting)?.blocking ?? NaN),
      ...(room !== undefined && { meanWait: stretches.map((stretch) => finite(room, stretch)?.wait ?? NaN) }),
    },
  };
  if (room !== undefined || servers > 1 || !modulated) return [bounded];
  const endless = (stretch: number) => meanWait(process, mixture(stretch)) ?? NaN;
  return [
    {
      method: 'mean-wait',
      label: name,
      exact,
      figures: { meanWait: endless(1) },
      curves: { meanWait: stretches.map(endless) },
    },
    bounded,
  ];
}

const countFor = ({ count, spread }: ArrivalInput, setup: ResolvedSettings) =>
  count === undefined ? runLength(setup) : spread ? Math.min(count, MOST_SPREAD) : count;

export const servers: Experiment = {
  label: 'Servers',
  centre: 'mean',
  random: true,
  layout: (setup) => ({
    figures: {
      ...(setup.room !== undefined && { blocking: { label: 'Blocked', kind: 'chance' } }),
      waited: { label: 'Had to wait', kind: setup.room === 0 ? 'share' : 'chance' },
      meanWait: { label: 'Mean wait', kind: 'time' },
      wait50: { label: 'Median wait', kind: 'time' },
      wait90: { label: '90% wait', kind: 'time' },
      wait99: { label: '99% wait', kind: 'time' },
      wait999: { label: '99.9% wait', kind: 'time' },
    },
    curves: {
      waiting: {
        title: 'Waiting time',
        help: 'The share of the accepted arrivals that wait longer than this.',
        x: { label: 'wait', kind: 'time', log: true },
        y: { label: 'probability', kind: 'chance', log: true },
        grid: waitsOf(setup),
      },
      blocking: {
        title: 'Blocking against room',
        help: 'The share of the arrivals that find every place taken.',
        x: { label: 'places to wait', kind: 'number', log: true },
        y: { label: 'probability', kind: 'chance', log: true },
        grid: roomsOf(setup),
      },
      meanWait: {
        title: 'Mean wait against load',
        help: 'The same arrivals at faster and slower servers.',
        x: { label: 'load', kind: 'share' },
        y: { label: 'mean wait', kind: 'time', log: true },
        grid: loadsOf(setup),
      },
    },
  }),

  run(feed, setup, seed) {
    const arrivals = feed.arrivals();
    const count = countFor(arrivals, setup);
    const gap = arrivals.gaps(seed, count + warmUp(feed, count));
    const service = serviceTimes(setup, randomStream(seed, 'service'), arrivals.sizes);
    const own = new Station(setup, setup.room, 1);
    const byRoom = roomsOf(setup).map((room) => new Station(setup, room, 1));
    const byLoad = loadsOf(setup).map((load) => new Station(setup, setup.room, load / serverLoad(setup)));
    const all = [own, ...byRoom, ...byLoad];
    const [times, services] = [new Float64Array(BLOCK), new Float64Array(BLOCK)];
    let time = 0;
    for (const stage of [warmUp(feed, count), count]) {
      all.forEach((station) => station.forget());
      for (let left = stage; left > 0; left -= BLOCK) {
        const size = Math.min(BLOCK, left);
        for (let i = 0; i < size; i++) [times[i], services[i]] = [(time += gap()), service()];
        all.forEach((station) => station.serve(times, services, size));
      }
    }
    const { waits } = own;
    const [wait50, wait90, wait99, wait999] = [0.5, 0.9, 0.99, 0.999].map((p) => waits.quantile(p));
    return {
      observed: count,
      figures: {
        blocking: own.blocked / count,
        waited: waits.above(0),
        meanWait: waits.mean,
        wait50,
        wait90,
        wait99,
        wait999,
      },
      curves: {
        waiting: waitsOf(setup).map((wait) => waits.above(wait)),
        blocking: byRoom.map(({ blocked }) => blocked / count),
        meanWait: byLoad.map((station) => station.waits.mean),
      },
    };
  },

  assess(feed, setup) {
    const arrivals = feed.arrivals();
    const { rate, markov, spread, count = 0 } = arrivals;
    const consequence =
      setup.room === undefined
        ? 'waits grow without end, and these figures grow with the run'
        : 'only blocking keeps it finite';
    return {
      analyses: markov ? markovAnalyses(markov, setup) : [],
      warnings: unstable((rate * setup.serviceTime) / setup.servers, consequence),
      notes: [
        ...(spread ? ["Each slot's arrivals were spread at random inside it."] : []),
        ...(count > countFor(arrivals, setup)
          ? [`Only the first ${countOf(MOST_SPREAD, 'arrival')} were queued.`]
          : []),
      ],
    };
  },
};
