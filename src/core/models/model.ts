import { quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Progress } from '../base/progress.ts';
import { isSlotted, type Quantity } from '../base/quantity.ts';
import { DEFAULT_LAGS, MOST_LAGS, type Measured } from '../measure/measures.ts';
import { moments, type Moments } from '../measure/moments.ts';
import { clamp } from '../numeric/bounds.ts';
import { memo } from '../numeric/memo.ts';
import { randomStream } from '../numeric/random.ts';
import type { Carried } from './carried/schema.ts';
import type { FittedColumn } from './columns.ts';
import type { Description, Fill, Fit, FitOptions, Path, Problem } from './family.ts';
import type { Unfitted, Verdict } from './quality.ts';
import { familyOf } from './registry.ts';

/** A family's parameters, and the quantity that they describe. */
export interface Model {
  family: string;
  quantity: Quantity;
  params: unknown;
  /** What the trace's arrivals carried, for exports that give each arrival a size. The value column is first. */
  columns?: FittedColumn[];
  /** How those depend on each other, on the rate and on time; the arrivals' kinds; and their clumping in a slot. */
  carried?: Carried;
  /** How many values the trace had. A model's required capacity is that of paths as long. */
  traceLength?: number;
  /** The open doubts about that trace's file, which every answer from the model repeats. */
  assumed?: string[];
  /** How well its paths were found to match that trace. */
  fit?: Verdict;
  unfitted?: Unfitted;
}

export const DEFAULT_SEED = 1;

/** Everything that makes a model invalid; empty when it is valid. */
export function modelProblems({ family: id, quantity, params }: Model): Problem[] {
  const family = familyOf(id);
  const unsuited = family.unsuited(quantity);
  if (unsuited) return [{ path: [], message: unsuited }];
  const parsed = family.schema.safeParse(params);
  if (parsed.success) return family.problems?.(parsed.data, quantity) ?? [];
  return parsed.error.issues.map(({ path, message }) => ({
    path: path.filter((key) => typeof key !== 'symbol'),
    message,
  }));
}

/** The path of a seed: the same in the page, on the command line and in the library. */
export function pathOf({ family, quantity, params }: Model, seed: number, length: number): Fill {
  return familyOf(family).generator(params, quantity, randomStream(seed, 'path'), length);
}

/** Roughly how many random draws one of a model's values takes. */
export const effortOf = ({ family, params, quantity }: Model) =>
  familyOf(family).effort?.(params, quantity) ?? 1;

/** The first `count` values of a seed's path. */
export function simulate(model: Model, count: number, seed: number): Float64Array {
  const values = new Float64Array(count);
  pathOf(model, seed, count)(values);
  return values;
}

/** The path that stands in for theory: the random draws to spend on it, and the limits on its number of values. */
const MOMENT_PATH = { draws: 5e6, shortest: 1000, longest: 130_000 };

const simulatedMoments = memo<Moments>(30);

/** The mean and the variance of a model's values: from theory, or else from one long path. */
export function modelMoments(model: Model): { mean: number; variance: number } {
  const { params, quantity } = model;
  const family = familyOf(model.family);
  const theory = family.theory?.(params, quantity);
  if (theory) return theory;
  const affordable = MOMENT_PATH.draws / effortOf(model);
  const length = Math.ceil(clamp(affordable, MOMENT_PATH.shortest, MOMENT_PATH.longest));
  const simulated = () =>
    simulatedMoments([family.id, params, quantity], () => moments(simulate(model, length, 0)));
  return {
    mean: family.mean?.(params, quantity) ?? simulated().mean,
    get variance() {
      return simulated().variance;
    },
  };
}

/** The path that a description is drawn from, likewise. */
const DESCRIBED_PATH = { draws: 1e7, shortest: 250, longest: 20_000 };

function describedPath(model: Model): Float64Array {
  const { draws, shortest, longest } = DESCRIBED_PATH;
  return simulate(model, Math.ceil(clamp(draws / effortOf(model), shortest, longest)), 0);
}

/** What follows from a model's parameters, and what its user should know. */
export function describeModel(model: Model, path = () => describedPath(model)): Description {
  return familyOf(model.family).describe?.(model.params, model.quantity, path) ?? { facts: [], notes: [] };
}

export interface FitRequest extends Partial<FitOptions> {
  /** One of the family's fitters; its first by default. */
  fitter?: string;
  /** The parameters being edited, whose settings the fit keeps. */
  current?: unknown;
}

/** Fits a family to a target. Returns the candidates, best first. */
export function fitFamily(
  id: string,
  target: Measured,
  request: FitRequest = {},
  progress: Progress = () => {},
): Fit[] {
  const family = familyOf(id);
  const unsuited = family.unsuited(target.quantity);
  if (unsuited) throw new InputError(unsuited);
  const { lags = DEFAULT_LAGS, seed = DEFAULT_SEED, states, cycle, rough } = request;
  if (!(Number.isInteger(lags) && lags >= 1 && lags <= MOST_LAGS)) {
    throw new InputError(
      `The number of lags to fit must be a whole number from 1 to ${MOST_LAGS}, not ${lags}.`,
    );
  }
  const fitter = family.fitters.find((each) => each.id === (request.fitter ?? each.id));
  if (!fitter)
    throw new InputError(
      `${family.label} has no fitter ${quote(request.fitter ?? '')}. Choose from ${family.fitters.map((each) => each.id).join(', ')}.`,
    );
  const fits = fitter.fit(
    target,
    { lags, seed, states, cycle, rough, cuts: request.cuts },
    request.current,
    progress,
  );
  const problems = fits.map(({ params }) => modelProblems({ family: id, quantity: target.quantity, params }));
  const valid = fits.filter((_, i) => problems[i].length === 0);
  if (valid.length === 0) {
    const [[problem]] = problems;
    throw new InputError(
      `The fitted ${family.label} is out of range${problem.path.length ? ` at ${problem.path.join('.')}` : ''}: ${problem.message}`,
    );
  }
  if (rough) return valid;
  // What the user should know of the model's values, such as how often they go negative, is a warning of its fit.
  return valid.map((fit) => {
    const { notes } = describeModel({ family: id, quantity: target.quantity, params: fit.params });
    return { ...fit, warnings: [...fit.warnings, ...notes] };
  });
}

/**
 * The model as it is drawn beside values of another quantity, or null when the two cannot be compared.
 * What a file left unsaid (its meaning, unit or slot) stands in the way of nothing.
 */
export function comparableTo(model: Model, shown: Quantity): Model | null {
  const own = model.quantity;
  const unitsAgree = own.unit === shown.unit || own.unit === '' || shown.unit === '';
  const sameKind =
    own.of === shown.of || (isSlotted(own) && isSlotted(shown) && [own.of, shown.of].includes('values'));
  const slotsAgree = own.slot === null || shown.slot === null || Math.abs(own.slot / shown.slot - 1) < 1e-9;
  if (sameKind && unitsAgree && slotsAgree) return model;

  const timed = ({ of, slot }: Quantity) => of === 'gaps' || slot !== null;
  if (!familyOf(model.family).arrivals || !timed(own) || !timed(shown)) return null;
  const quantity =
    shown.of === 'count' || shown.of === 'gaps'
      ? shown
      : sameKind && unitsAgree
        ? { ...own, slot: shown.slot }
        : null;
  const rebinned = quantity && { ...model, quantity };
  return rebinned && modelProblems(rebinned).length === 0 ? rebinned : null;
}

export function parameterAt(params: unknown, path: Path): unknown {
  return path.reduce((inner, key) => (inner as Record<string | number, unknown>)[key], params);
}

/** A copy of the parameters with one replaced. */
export function withParameter(params: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const inner = withParameter(parameterAt(params, [key]), rest, value);
  return Array.isArray(params) ? params.with(Number(key), inner) : { ...(params as object), [key]: inner };
}
