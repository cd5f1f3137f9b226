import { randomStream } from '../../numeric/random.ts';
import { fitLine } from '../../numeric/regression.ts';
import { runningSum } from '../../trace/sample.ts';
import { changeHolding, concentration, fromArrivalTheory, fromGaps } from '../holding/continuous.ts';
import { fromCounts, fromDispersion, fromTheory, modified } from '../holding/discrete.ts';
import { phasesOf } from '../holding/laws.ts';
import { filterArrivals, filterSlots, simulateArrivals, simulateSlots } from '../holding/server-group.ts';
import { MEASURES } from '../measures.ts';
import type { BurstinessSettings } from './settings.ts';
import {
  isGiven,
  plotOf,
  type OrReason,
  type Plot,
  type TrafficForms,
  type Values,
} from './traffic-forms.ts';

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

const isExponential = ({ holding = 'exponential' }: BurstinessSettings) => holding === 'exponential';

function slotCurves(
  data: Values,
  geometric: Plot,
  settings: BurstinessSettings,
): Pick<PeakednessCurves, 'slots' | 'modified'> {
  const { known, values, count } = data;
  const { mean, variance } = known ?? { mean: data.mean, variance: (data.variance * (count - 1)) / count };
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
    return known
      ? fromTheory(known.lasting(), mean, phases, holding)
      : fromCounts(values, mean, phases, holding);
  });
  const exact = known && { exact: true };
  return {
    slots: { x, y: points.map(({ z }) => z), ...exact },
    modified: { x, y: points.map((point) => modified(point, mean, variance)), ...exact },
  };
}

function arrivalCurve({ known, values }: Values, exponential: Plot, settings: BurstinessSettings): Plot {
  if (isExponential(settings)) return exponential;
  const { x } = exponential;
  const theory = known?.arrivals;
  const at = (holding: number) =>
    theory
      ? fromArrivalTheory(theory, phasesOf(settings, holding), holding)
      : fromGaps(values, phasesOf(settings, holding), holding);
  return { x, y: x.map(at), ...(theory && { exact: true }) };
}

function slopeOf({ x, y }: Plot): PeakednessCurves['slope'] {
  const from = x.findIndex((holding) => holding >= x[x.length - 1] / 10);
  if (x[x.length - 1] < 10) return { reason: 'it needs at least 200 values, for a decade of holding times' };
  const { slope } = fitLine(x.slice(from).map(Math.log), y.slice(from).map(Math.log));
  return { value: slope, h: (1 + slope) / 2 };
}

/** One run for every second holding time, each after a warm-up of five of them. */
function simulate(data: OrReason<Values>): OrReason<Simulated> {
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
      const [mu, warmUp] = [1 / holding, gaps ? 5 * holding : Math.ceil(5 * (holding - 1))];
      return gaps
        ? [holding, simulateArrivals(times, mu, warmUp, end, random), filterArrivals(times, mu, warmUp, end)]
        : [holding, simulateSlots(values, mu, warmUp, random), filterSlots(values, mu, warmUp)];
    })
    .filter((point) => point.every(Number.isFinite));
  const [x, y, filter] = [0, 1, 2].map((part) => points.map((point) => point[part]));
  return x.length > 0 ? { x, y, filter } : { reason: 'no server is busy after the warm-up' };
}

export function peakednessCurves(
  { slotted, gaps }: TrafficForms,
  settings: BurstinessSettings,
): PeakednessCurves {
  const geometric = plotOf('peakedness', slotted);
  const exponential = plotOf('peakedness', gaps);
  const idc = plotOf('dispersion', slotted);
  const otherLaw: BurstinessSettings = isExponential(settings) ? { holding: 'deterministic' } : settings;
  const toChosen = concentration(phasesOf(otherLaw, 1), 1);
  const after = <T extends object>(plot: OrReason<Plot>, make: (plot: Plot) => OrReason<T>) =>
    isGiven(plot) ? make(plot) : plot;
  const inSlots = (law: BurstinessSettings) =>
    isGiven(slotted) && isGiven(geometric)
      ? slotCurves(slotted, geometric, law)
      : { slots: geometric, modified: geometric };
  const inTime = (law: BurstinessSettings) =>
    isGiven(gaps) && isGiven(exponential) ? arrivalCurve(gaps, exponential, law) : exponential;
  const [chosen, arrivals] = [inSlots(settings), inTime(settings)];
  const other = isGiven(exponential)
    ? () => (otherLaw === settings ? arrivals : inTime(otherLaw))
    : () => (otherLaw === settings ? chosen : inSlots(otherLaw)).slots;
  return {
    slot: isGiven(slotted) ? slotted.quantity.slot : null,
    geometric,
    ...chosen,
    fromIdc: after(geometric, ({ x }) =>
      after(idc, (curve) => ({
        ...curve,
        x,
        y: x.map((holding) => fromDispersion(curve.x, curve.y, holding)),
      })),
    ),
    slope: after(geometric, slopeOf),
    arrivals,
    other: other(),
    changed: after(isGiven(exponential) ? exponential : geometric, (plot) => ({
      ...plot,
      y: plot.y.map((z) => changeHolding(z, toChosen)),
    })),
    ...(settings.simulate && { simulated: { slots: simulate(slotted), arrivals: simulate(gaps) } }),
  };
}
