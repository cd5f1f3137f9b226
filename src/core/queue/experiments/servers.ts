/**
 * Single arrivals at c servers with K places: G/G/c/K in Kendall's notation. Other classes of traffic may share them,
 * first come first served or by priority.
 */
import { countOf, formatNumber, formatPercent } from '../../base/format.ts';
import { assumedOf } from '../../models/trace-or-model.ts';
import { logGrid, significant } from '../../numeric/grid.ts';
import type { MarkovArrivals } from '../../numeric/markov-arrivals.ts';
import { dot, sum } from '../../numeric/matrix.ts';
import { exponentialServers, singleServer } from '../analysis/finite-markov.ts';
import { isModulatedPoisson, modulatedWaits } from '../analysis/mean-wait.ts';
import { classArrivals, serverLoad, settingsOfClasses } from '../classes.ts';
import { arrivalRun } from '../cost.ts';
import {
  LOAD,
  plot,
  PROBABILITY,
  type Experiment,
  type FormulaResult,
  type ResultLayout,
} from '../experiment.ts';
import { mergedArrivals } from '../merged-arrivals.ts';
import type { QueueInput } from '../queue-input.ts';
import { including, runLength, type ResolvedSettings } from '../resolved-settings.ts';
import { isExactMixture, meanSquareOf, serviceMixture } from '../service.ts';
import {
  LONGER_RUN,
  planRun,
  serverSettling,
  startsEmpty,
  unsettled,
  wholeTrace,
  type Settling,
} from '../settling.ts';
import { hasPriority, stationFor, type Variant } from '../station.ts';
import { unstable } from '../warnings.ts';
import { arrivalsForEach, byClass, classAnalyses, withOtherClasses } from './servers-classes.ts';

/** A series of counts may stand for far more arrivals than can be followed one by one. */
const MOST_SPREAD = 1_000_000;
/** So many other arrivals for each of the main traffic's are worth naming as the cause of a long run. */
const CROWDED_OUT = 10;

/** The arrivals of every class, with the main traffic's first. */
const arrivalsOfClasses = (input: QueueInput, { beside, traffic }: ResolvedSettings) => [
  input.arrivals(),
  ...beside.map((each) => classArrivals(each, traffic.quantity)),
];

const roomsOf = ({ room = 0 }: ResolvedSettings) => including([1, 2, 5, 10, 20, 50, 100, 200], room);
const loadsOf = (settings: ResolvedSettings) =>
  including([0.1, 0.25, 0.4, 0.55, 0.7, 0.8, 0.9], significant(serverLoad(settings), 12));
const stretchesOf = (settings: ResolvedSettings) =>
  loadsOf(settings).map((load) => load / serverLoad(settings));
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
  const stretches = stretchesOf(settings);
  const exact = isExactMixture(settings);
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
  const endless = (stretch: number) => modulatedWaits([{ process, service: mixture(stretch) }])?.[0] ?? NaN;
  const [figures, curves] = [{ meanWait: endless(1) }, { meanWait: stretches.map(endless) }];
  return [{ method: 'mean-wait', label: name, exact, figures, curves }, bounded];
}

/** How many of the main traffic's arrivals the system takes to settle, with this room and this factor on its service times. */
function settlingOf(input: QueueInput, settings: ResolvedSettings, room: number, stretch: number): Settling {
  const { servers, traffic } = settings;
  const inputs = arrivalsOfClasses(input, settings);
  const rates = inputs.map(({ perSecond }) => perSecond);
  const ofClasses = settingsOfClasses(settings);
  const load = dot(
    rates,
    ofClasses.map(({ serviceTime }) => serviceTime),
  );
  const squares = dot(
    rates,
    ofClasses.map((own) => meanSquareOf(serviceMixture(own))),
  );
  // For renewal arrivals, the counts' variance over their mean tends to that of the gaps over their squared mean.
  const counted = !input.baseline && !traffic.timed && traffic.quantity.of !== 'work';
  const ofCounts = counted ? traffic.deviation ** 2 / traffic.mean : 1;
  const gapScvs = inputs
    .map(({ gapScv }, i) => gapScv ?? (i === 0 ? ofCounts : 1))
    // Gaps of infinite variance have no relaxation time, and are given that of Poisson arrivals.
    .map((gapScv) => (Number.isFinite(gapScv) ? gapScv : 1));
  const { fill, relaxation } = serverSettling({
    servers,
    load: load * stretch,
    room,
    gapScv: dot(rates, gapScvs) / sum(rates),
    serviceScv: (squares * sum(rates)) / load ** 2 - 1,
  });
  const forEach = arrivalsForEach(inputs);
  return { fill: fill / forEach, relaxation: relaxation / forEach };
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

const mainLayout = (settings: ResolvedSettings): ResultLayout => ({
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
});

export const servers: Experiment = {
  label: 'Servers',
  centre: 'mean',
  layout: (settings) => withOtherClasses(mainLayout(settings), settings),

  size(input, settings) {
    const { longest, served } = variantsOf(input, settings);
    // Each station keeps its servers in a heap, whose depth is their logarithm.
    const serving = (hasPriority(settings) ? 2 : 1) + Math.log2(settings.servers) / 4;
    const queueing = (serving * served) / longest;
    const [main, ...others] = arrivalsOfClasses(input, settings);
    const ofOthers = sum(
      others.map(({ perSecond, steps }) => (perSecond / main.perSecond) * (steps + queueing)),
    );
    const run = arrivalRun(input, longest, queueing + ofOthers);
    const forEach = arrivalsForEach([main, ...others]) - 1;
    const why = `For each of its arrivals, the other classes bring ${formatNumber(forEach)}.`;
    return forEach > CROWDED_OUT ? { ...run, why } : run;
  },

  run(input, settings, seed) {
    const { own, byRoom, byLoad, all, longest } = variantsOf(input, settings);
    const inputs = arrivalsOfClasses(input, settings);
    const stations = all.map((variant) => stationFor(settings, variant));
    for (const block of mergedArrivals(inputs, settings, seed, longest))
      for (const station of stations) station.serve(block);
    for (const station of stations) station.finish();
    const results = inputs.map((_, index) => {
      const tallyOf = (variant: Variant) => stations[all.indexOf(variant)].tallies[index];
      const { waits, blocking } = tallyOf(own);
      const [wait50, wait90, wait99, wait999] = [0.5, 0.9, 0.99, 0.999].map((p) => waits.quantile(p));
      return {
        figures: { blocking, waited: waits.above(0), meanWait: waits.mean, wait50, wait90, wait99, wait999 },
        curves: {
          waiting: waitsOf(settings).map((wait) => waits.above(wait)),
          blocking: byRoom.map((variant) => tallyOf(variant).blocking),
          meanWait: byLoad.map((variant) => tallyOf(variant).waits.mean),
        },
      };
    });
    return {
      observed: own.plan.length,
      figures: byClass(results.map(({ figures }) => figures)),
      curves: byClass(results.map(({ curves }) => curves)),
    };
  },

  assess(input, settings) {
    const inputs = arrivalsOfClasses(input, settings);
    const [{ perSecond, markov, count }] = inputs;
    const { room, plan } = variantsOf(input, settings).own;
    const notes = inputs.some(({ spread }) => spread)
      ? ["Each slot's arrivals were spread at random inside it."]
      : [];
    if (count !== undefined && count > plan.length)
      notes.push(`Only the first ${countOf(MOST_SPREAD, 'arrival')} were queued.`);
    const warnings = [
      ...overloadWarnings(serverLoad(settings, perSecond), settings.room),
      ...(count === undefined
        ? unsettled(plan, 'arrival', LONGER_RUN)
        : startsEmpty(settlingOf(input, settings, room, 1), plan.length)),
      ...settings.beside.flatMap(({ name, model }) =>
        (model ? assumedOf({ model }) : []).map((doubt) =>
          doubt.startsWith(name) ? doubt : `${name}: ${doubt}`,
        ),
      ),
    ];
    if (inputs.length > 1)
      return { analyses: classAnalyses(inputs, settings, stretchesOf(settings)), warnings, notes };
    return { analyses: markov ? markovAnalyses(markov, settings) : [], warnings, notes };
  },
};
