/** What most families share: where to start, what they suit, and how a fit is handed in. */
import { formatNumber } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { isSlotted, type Quantity } from '../base/quantity.ts';
import type { Measured } from '../measure/measures.ts';
import { significant } from '../numeric/grid.ts';
import type { Family, Fit, FitOptions, Fitter, Problem } from './family.ts';

/** Without a trace: ten arrivals a second, somewhat burstier than Poisson traffic. */
const DEFAULT_GAPS = { mean: 0.1, deviation: 0.15 };
/** Without a trace: values that vary visibly, and that a Gaussian model seldom takes below 0. */
const DEFAULT_VALUES = { mean: 20, deviation: 7 };
/** Far more than any fit's sampling error leaves, and still short in a link. */
const FIT_DIGITS = 7;

/** What a new model should be near: the trace's figures, or round ones when there is no trace. */
export interface StarterTarget {
  mean: number;
  deviation: number;
  /** The time that one value covers, on average. */
  step: number;
  /** Arrivals in a unit of time, if each unit of a slot's value is one. */
  rate: number;
  whole: boolean;
  target: Measured | null;
}

type Defaulted = 'arrivals' | 'controls' | 'presets';

type FamilyDefinition<P> = Omit<Family<P>, Defaulted | 'starter' | 'fitters'> &
  Partial<Pick<Family<P>, Defaulted>> & {
    /** The first is the default. A fitter without a label is called "Fit". */
    fitters: (Omit<Fitter<P>, 'label'> & { label?: string })[];
    start(starterTarget: StarterTarget, quantity: Quantity): P;
    /** A starter's numbers are cut to three digits, or to these. */
    digits?: number;
    /** Whether `start` also takes a trace whose mean is 0 or below. Otherwise such a trace gets the default model. */
    startsAtAnyMean?: boolean;
  };

function starterTarget({ of, slot }: Quantity, target: Measured | null): StarterTarget {
  const gaps = of === 'gaps';
  const defaults = gaps ? DEFAULT_GAPS : DEFAULT_VALUES;
  const mean = target?.mean ?? defaults.mean;
  const step = gaps ? mean : (slot ?? 1);
  const deviation = target ? Math.sqrt(target.variance) : defaults.deviation;
  const whole = target?.whole ?? of === 'count';
  return { mean, deviation, step, rate: (gaps ? 1 : mean) / step, whole, target };
}

/**
 * Every number rounded to some significant digits. Whole numbers under 1e7 stay as they are, and so do a histogram's
 * cells, which must keep their order.
 */
export function rounded<T>(params: T, digits: number): T {
  if (typeof params === 'number')
    return (Number.isInteger(params) && Math.abs(params) < 1e7 ? params : significant(params, digits)) as T;
  if (Array.isArray(params)) return params.map((each: unknown) => rounded(each, digits)) as T;
  if (typeof params !== 'object' || params === null || 'cells' in params) return params;
  return Object.fromEntries(Object.entries(params).map(([key, value]) => [key, rounded(value, digits)])) as T;
}

/**
 * A family from its definition. It fills in the defaults, and makes a `starter` from `start` that falls back on the
 * default model when the one near a trace would be invalid. `families/histogram/tes/index.ts` and
 * `families/markov/mmpp/index.ts` are examples to copy.
 */
export function defineFamily<P>(definition: FamilyDefinition<P>): Family<P> {
  const startAt = (quantity: Quantity, target: Measured | null) =>
    rounded(definition.start(starterTarget(quantity, target), quantity), definition.digits ?? 3);
  return {
    arrivals: false,
    controls: () => [],
    presets: [],
    ...definition,
    fitters: definition.fitters.map((fitter) => ({ label: 'Fit', ...fitter })),
    starter(quantity, target) {
      // Not every trace has a model near it: its mean may be negative, or ask for parameters out of range.
      const near =
        target && (target.mean > 0 || definition.startsAtAnyMean) ? startAt(quantity, target) : null;
      const valid =
        near && definition.schema.safeParse(near).success && !definition.problems?.(near, quantity).length;
      return valid ? near : startAt(quantity, null);
    },
  };
}

/**
 * A fitter's candidate, with its parameters rounded. Figures that are not finite are left out, since JSON cannot hold
 * them.
 */
export function fitted<P>(
  params: P,
  label: string,
  figures: Fit['figures'] = {},
  warnings: string[] = [],
  converged = true,
): Fit<P> {
  const finite = Object.entries(figures).filter(([, value]) => Number.isFinite(value));
  return {
    params: rounded(params, FIT_DIGITS),
    label,
    figures: Object.fromEntries(finite),
    warnings,
    converged,
  };
}

/** This and the next three are choices for a family's `unsuited`: each gives the reason against a quantity, or null. */
export const anyQuantity = () => null;

export const slotsOnly = (quantity: Quantity) =>
  isSlotted(quantity) ? null : 'It describes a value for each slot, not gaps or sizes.';

export const notSizes = ({ of }: Quantity) =>
  of === 'sizes' ? 'It describes when arrivals come, not their sizes.' : null;

export const singleArrivals = ({ of }: Quantity) =>
  of === 'work' || of === 'sizes'
    ? 'It describes single arrivals, as counts or gaps, and not their sizes.'
    : null;

/** The unit of the times and rates in a model: seconds, or slots when their length is unknown. */
export const timeUnit = ({ of, slot }: Quantity): 's' | 'slot' =>
  of === 'gaps' || slot !== null ? 's' : 'slot';

export const valueUnit = ({ of, unit }: Quantity) => (of === 'gaps' ? 's' : unit);

/** Simulation follows every event, so more than `most` of them in one value is a problem. `what` names the events. */
export function eventLimitProblems(events: number, what: string, most = 10_000): Problem[] {
  const message = `One value would take ${formatNumber(events)} ${what}; the most is ${formatNumber(most)}.`;
  return events <= most ? [] : [{ path: [], message }];
}

/** The number of states to fit: the one that was asked for, else that of the model being edited. */
export function statesToFit(
  { states }: FitOptions,
  defaultStates: number,
  least: number,
  most: number,
): number {
  const wanted = states ?? defaultStates;
  if (Number.isInteger(wanted) && wanted >= least && wanted <= most) return wanted;
  throw new InputError(
    `This fit takes ${least === most ? least : `${least} to ${most}`} states, not ${wanted}.`,
  );
}
