/**
 * Quantiles of what a window will need. The history is gone through once for each distance ahead, forecasting and then
 * learning from the outcome, as if in real time. That gives a blend of the rules for the centre, a blend for the
 * ceiling, and the errors that those blends made, which tell how far other confidences lie from the centre.
 */
import { normalQuantile } from '../../numeric/special.ts';
import { Blend } from './blend.ts';
import { REFERENCE, rulesFor, type Rules } from './rules.ts';
import { knownMean } from './running.ts';
import type { Track } from './track.ts';

/** The forecasts that are rehearsed for one distance ahead. More would hardly move a weight or a quantile. */
const MOST_REHEARSALS = 700;
/** Normal errors pass 1.6 times their mean size in one case of ten, and so do Laplace's, whose tails are heavy. */
const CEILING_IN_ERRORS = 1.6;
/** The share of a margin that follows how restless its time of day has been, which few days can tell only roughly. */
const BY_TIME_OF_DAY = 0.7;
/** The independent errors at which their own quantile counts as much as the assumed shape: ten beyond the ceiling. */
const TRUSTED_ERRORS = 100;

interface Forecast {
  target: number;
  centres: number[];
  centre: number;
  ceilings: number[];
  ceiling: number;
  /** What the errors so far put between the centre and the ceiling, at any time of day. */
  margin: number;
}

/** The blends for one distance ahead, with what they have learnt so far. */
class Forecaster {
  private readonly rules: Rules;
  private readonly centre: Blend;
  private readonly ceiling: Blend;
  private errors = 0;
  private cases = 0;

  constructor(rules: Rules) {
    const prior = rules.scatter || Number.MIN_VALUE;
    this.rules = rules;
    this.centre = new Blend(rules.centres.length, 0.5, prior);
    this.ceiling = new Blend(rules.ceilings.length + 2, REFERENCE, prior);
  }

  forecast(origin: number, target: number): Forecast {
    const { rules } = this;
    const centres = rules.centres.map((rule) => rule(origin, target));
    const centre = this.centre.of(centres);
    // The history's scatter counts as one error, so that there is a margin before any is known.
    const margin = (CEILING_IN_ERRORS * (this.errors + rules.scatter)) / (this.cases + 1);
    const ceilings = [
      centre + margin,
      centre + margin * (1 + BY_TIME_OF_DAY * (rules.unrest(origin, target) - 1)),
    ];
    for (const rule of rules.ceilings) ceilings.push(Math.max(centre, rule(origin, target)));
    return { target, centres, centre, ceilings, ceiling: this.ceiling.of(ceilings), margin };
  }

  learn({ target, centres, centre, ceilings, ceiling }: Forecast, share: number, kept: number): void {
    const outcome = this.rules.logs[target];
    this.centre.learn(centres, centre, outcome, share, kept);
    this.ceiling.learn(ceilings, ceiling, outcome, share, kept);
    this.errors = kept * this.errors + share * Math.abs(outcome - centre);
    this.cases = kept * this.cases + share;
  }
}

const commonFactor = (a: number, b: number): number => (b ? commonFactor(b, a % b) : a);

/** Forecasts `lead` cells ahead from earlier origins. An outcome is learnt only once its whole window has passed. */
function rehearse(rules: Rules, { width, cycles }: Track, lead: number) {
  const last = rules.logs.length - width - lead;
  let stride = Math.max(1, Math.ceil(last / MOST_REHEARSALS));
  // Origins must fall on every phase of every cycle.
  while (cycles.some((cycle) => commonFactor(cycle, stride) > 1)) stride++;
  const first = Math.max(width, Math.min(cycles.at(0) ?? 0, last - width));
  const [share, kept] = [Math.min(1, stride / width), 0.5 ** (stride / rules.halfLife)];
  const forecaster = new Forecaster(rules);
  const made: Forecast[] = [];
  let learnt = 0;
  const learnUntil = (origin: number) => {
    while (learnt < made.length && made[learnt].target + width <= origin)
      forecaster.learn(made[learnt++], share, kept);
  };
  for (let origin = last - Math.floor((last - first) / stride) * stride; origin <= last; origin += stride) {
    if (Number.isNaN(rules.logs[origin + lead])) continue;
    learnUntil(origin);
    const forecast = forecaster.forecast(origin, origin + lead);
    if (!Number.isNaN(forecast.centre)) made.push(forecast);
  }
  learnUntil(Infinity);
  // Errors whose windows overlap, or which share most of the time since their origins, are not independent.
  return { forecaster, made, independent: made.length * Math.min(1, stride / (width + lead / 2)) };
}

/**
 * The quantile p of errors that are measured in margins, from 1 at the reference confidence. While they are few it is
 * mostly that of a logistic distribution, widened as Student's t widens the normal's z for n errors:
 *
 *   logit(p) / logit(REFERENCE) · (1 + (z² + 1) / (4 (n - 1)))
 */
function errorQuantile(errors: Float64Array, independent: number, p: number): number {
  const logit = (chance: number) => Math.log(chance / (1 - chance));
  const widening = 1 + (normalQuantile(p) ** 2 + 1) / (4 * Math.max(1, independent - 1));
  const assumed = (logit(p) / logit(REFERENCE)) * widening;
  if (errors.length === 0) return assumed;
  const seen = errors[Math.min(errors.length - 1, Math.floor(p * errors.length))];
  const trust = independent / (independent + TRUSTED_ERRORS);
  return trust * seen + (1 - trust) * assumed;
}

/** The forecaster for a distance ahead, and how many margins from the centre each level lies. */
function calibrate(rules: Rules, track: Track, lead: number, levels: number[]) {
  const { forecaster, made, independent } = rehearse(rules, track, lead);
  const errorsIn = (marginOf: (forecast: Forecast) => number) =>
    Float64Array.from(
      made.map((each) => (rules.logs[each.target] - each.centre) / marginOf(each) || 0),
    ).sort();
  // A ceiling that happened to lie on the centre would make a small error look huge.
  const above = errorsIn(({ centre, ceiling, margin }) => Math.max(ceiling - centre, margin / 2));
  const below = errorsIn(({ margin }) => margin);
  const margins = levels.map((p) => {
    if (p > 0.5) return Math.max(0, errorQuantile(above, independent, p));
    return p < 0.5 ? Math.min(0, errorQuantile(below, independent, p)) : 0;
  });
  return { forecaster, margins };
}

/**
 * Skill changes slowly with the distance, so one rehearsal serves for each doubling of it. But where there is a week,
 * each day ahead has its own: the latest day is a good guide seven days on, and may be a bad one for six.
 */
function leadToRehearse({ width, cycles: [day, week] }: Track, lead: number): number {
  const doubled = 2 ** Math.round(Math.log2(lead + 1)) - 1;
  if (!week) return doubled;
  const lastOfDay = Math.ceil((lead + width) / day) * day - width;
  return lead < day ? Math.min(doubled, lastOfDay) : lastOfDay - Math.floor(day / 2);
}

/**
 * For each window that starts some `leads` cells after the track's end, the needs that it stays below with the chances
 * in `levels`. A higher level never gives less. At least one of the track's needs must be known.
 */
export function predict(track: Track, leads: number[], levels: number[]): number[][] {
  const { needs, width } = track;
  if (!(knownMean(needs) > 0)) return leads.map(() => levels.map(() => 0));
  const rules = rulesFor(track);
  const farthest = Math.max(0, Math.floor((needs.length - width) / 2));
  const calibrated = new Map<number, ReturnType<typeof calibrate>>();
  return leads.map((lead) => {
    const rehearsed = Math.min(farthest, leadToRehearse(track, lead));
    const { forecaster, margins } = calibrated.get(rehearsed) ?? calibrate(rules, track, rehearsed, levels);
    calibrated.set(rehearsed, { forecaster, margins });
    const { centre, ceiling, margin } = forecaster.forecast(needs.length, needs.length + lead);
    // Past what can be rehearsed, errors grow: at a pace between steady traffic's, 0, and a random walk's, 1/2.
    const untested = Math.max(1, (lead + width) / (farthest + width)) ** (1 / 4);
    return margins.map((count) =>
      rules.needOf(centre + untested * count * (count > 0 ? ceiling - centre : margin), needs.length + lead),
    );
  });
}
