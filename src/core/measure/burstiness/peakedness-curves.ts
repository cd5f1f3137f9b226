import { randomStream } from '../../numeric/random.ts';
import { fitLine } from '../../numeric/regression.ts';
import { runningSum } from '../../trace/sample.ts';
import * as continuous from '../holding/continuous.ts';
import * as discrete from '../holding/discrete.ts';
import { phasesOf } from '../holding/laws.ts';
import { filterArrivals, filterSlots, simulateArrivals, simulateSlots } from '../holding/server-group.ts';
import { MEASURES, type Measured } from '../measures.ts';
import type { BurstinessSettings } from './settings.ts';
import { isGiven, plotOf, type OrReason, type Plot, type TrafficForms } from './traffic-forms.ts';

/** `y` is the simulation, and `filter` the exact value over the same stretch. */
export interface Simulated extends Plot {
  filter: number[];
}

/** Each curve is against the mean holding time: in slots of `slot` seconds, or in seconds for `arrivals`. */
export interface PeakednessCurves {
  slot: number | null;
  /** With geometric holding times. */
  geometric: OrReason<Plot>;
  /** With the chosen law. */
  slots: OrReason<Plot>;
  modified: OrReason<Plot>;
  /** The geometric curve as the IDC implies it. */
  fromIdc: OrReason<Plot>;
  /** Of the geometric curve over its last decade, on logarithmic axes, and the Hurst parameter that it implies. */
  slope: OrReason<{ value: number; h: number }>;
  /** In continuous time, with the chosen law. */
  arrivals: OrReason<Plot>;
  /** For the chosen law, or for fixed times if that is the exponential: in continuous time where there is one. */
  other: OrReason<Plot>;
  /** That curve as equation 47 predicts it from the exponential one. */
  changed: OrReason<Plot>;
  simulated?: { slots: OrReason<Simulated>; arrivals: OrReason<Simulated> };
}

/** In mean holding times. A group that starts empty is then within exp(-5) = 0.7% of its mean load. */
const WARM_UP_HOLDINGS = 5;

const isExponential = ({ holding = 'exponential' }: BurstinessSettings) => holding === 'exponential';

function slotCurves(data: Measured, geometric: Plot, settings: BurstinessSettings) {
  const { theory, values, count } = data;
  const { mean, variance } = theory ?? { mean: data.mean, variance: (data.variance * (count - 1)) / count };
  const whole =
    settings.holding === 'deterministic' ? [...new Set(geometric.x.map(Math.round))] : geometric.x;
  const x = whole.filter(
    (holding) => phasesOf(settings, holding)?.means.every((phase) => phase >= 1) ?? true,
  );
  if (x.length === 0) {
    const none = { reason: 'the series is too short for holding times whose every phase lasts a slot' };
    return { slots: none, modified: none };
  }
  const points = x.map((holding, i) => {
    if (isExponential(settings)) return { z: geometric.y[i], excess: (holding - 1) / (2 * holding - 1) };
    const phases = phasesOf(settings, holding);
    return theory
      ? discrete.fromTheory(theory.autocovariance(), mean, phases, holding)
      : discrete.fromCounts(values, mean, phases, holding);
  });
  const exact = theory && { exact: true };
  return {
    slots: { x, y: points.map(({ z }) => z), ...exact },
    modified: { x, y: points.map((point) => discrete.modified(point, mean, variance)), ...exact },
  };
}

function arrivalCurve({ theory, values }: Measured, exponential: Plot, settings: BurstinessSettings): Plot {
  if (isExponential(settings)) return exponential;
  const { x } = exponential;
  const process = theory?.arrivals;
  const at = (holding: number) =>
    process
      ? continuous.fromArrivalTheory(process, phasesOf(settings, holding), holding)
      : continuous.fromGaps(values, phasesOf(settings, holding), holding);
  return { x, y: x.map(at), ...(process && { exact: true }) };
}

/**
 * With long memory z grows as holding^(2H - 1), so its slope on logarithmic axes gives H = (1 + slope) / 2.
 */
function slopeOf({ x, y }: Plot): PeakednessCurves['slope'] {
  const from = x.findIndex((holding) => holding >= x[x.length - 1] / 10);
  if (x[x.length - 1] < 10) return { reason: 'it needs at least 200 values, for a decade of holding times' };
  const { slope } = fitLine(x.slice(from).map(Math.log), y.slice(from).map(Math.log));
  return { value: slope, h: (1 + slope) / 2 };
}

/** One run of the infinite server group for every second holding time. */
function simulateServers(data: OrReason<Measured>): OrReason<Simulated> {
  if (!isGiven(data)) return data;
  const { values, quantity, whole, count } = data;
  const gaps = quantity.of === 'gaps';
  const reason =
    MEASURES.dispersion.whyUnavailable(data) ??
    (gaps || whole ? null : 'servers are whole, and the values are not');
  if (reason) return { reason };
  const random = randomStream(1, 'server-group');
  const times = gaps ? runningSum(values) : values;
  const end = gaps ? times[count - 1] : count;
  const points = MEASURES.peakedness
    .grid(data)
    .filter((_, i) => i % 2 === 0)
    .map((holding) => {
      const mu = 1 / holding;
      const warmUp = gaps ? WARM_UP_HOLDINGS * holding : Math.ceil(WARM_UP_HOLDINGS * (holding - 1));
      return gaps
        ? [holding, simulateArrivals(times, mu, warmUp, end, random), filterArrivals(times, mu, warmUp, end)]
        : [holding, simulateSlots(values, mu, warmUp, random), filterSlots(values, mu, warmUp)];
    })
    .filter((point) => point.every(Number.isFinite));
  const [x, y, filter] = [0, 1, 2].map((part) => points.map((point) => point[part]));
  return x.length > 0 ? { x, y, filter } : { reason: 'no server is busy after the warm-up' };
}

function impliedByIdc(idc: Plot, holdings: number[]): Plot {
  return {
    ...idc,
    x: holdings,
    y: holdings.map((holding) => discrete.fromDispersion(idc.x, idc.y, holding)),
  };
}

export function peakednessCurves(
  { slotted, gaps }: TrafficForms,
  settings: BurstinessSettings,
): PeakednessCurves {
  const geometric = plotOf('peakedness', slotted);
  const exponential = plotOf('peakedness', gaps);
  const idc = plotOf('dispersion', slotted);
  const otherLaw: BurstinessSettings = isExponential(settings) ? { holding: 'deterministic' } : settings;
  const toChosen = continuous.concentration(phasesOf(otherLaw, 1), 1);
  const whenGiven = <T extends object>(plot: OrReason<Plot>, make: (plot: Plot) => OrReason<T>) =>
    isGiven(plot) ? make(plot) : plot;
  const inSlots = (law: BurstinessSettings) =>
    isGiven(slotted) && isGiven(geometric)
      ? slotCurves(slotted, geometric, law)
      : { slots: geometric, modified: geometric };
  const inTime = (law: BurstinessSettings) =>
    isGiven(gaps) && isGiven(exponential) ? arrivalCurve(gaps, exponential, law) : exponential;
  const [chosen, arrivals] = [inSlots(settings), inTime(settings)];
  const otherInTime = () => (otherLaw === settings ? arrivals : inTime(otherLaw));
  const otherInSlots = () => (otherLaw === settings ? chosen : inSlots(otherLaw)).slots;
  return {
    slot: isGiven(slotted) ? slotted.quantity.slot : null,
    geometric,
    ...chosen,
    fromIdc: whenGiven(geometric, ({ x }) => whenGiven(idc, (curve) => impliedByIdc(curve, x))),
    slope: whenGiven(geometric, slopeOf),
    arrivals,
    other: isGiven(exponential) ? otherInTime() : otherInSlots(),
    changed: whenGiven(isGiven(exponential) ? exponential : geometric, (plot) => ({
      ...plot,
      y: plot.y.map((z) => continuous.changeHolding(z, toChosen)),
    })),
    ...(settings.simulate && {
      simulated: { slots: simulateServers(slotted), arrivals: simulateServers(gaps) },
    }),
  };
}
