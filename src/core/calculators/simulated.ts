import { formatAmount, type Amount, type Kind } from '../base/amounts.ts';
import type { Estimate } from '../queue/experiment.ts';
import type { Amounts } from './calculator.ts';

/** A simulated figure, and its interval. */
export function formatEstimate(kind: Kind, { value, low, high }: Estimate): [string, string] {
  const digits = [3, 4, 5].find(
    (each) => formatAmount(kind, low ?? NaN, each) !== formatAmount(kind, high ?? NaN, each),
  );
  const [middle, from, to] = [value, low, high].map((each) => formatAmount(kind, each ?? NaN, digits ?? 3));
  if (value === null) return ['never seen', `(below ${to})`];
  return [middle, low === null || !digits ? '' : `(${from} to ${to})`];
}

/** A simulated result is far from the formula's if it is outside its interval and this much of it away. */
const FAR = 0.25;

/** What a simulation says of one result. */
export function verdictOf(
  key: string,
  { label, kind }: Amount,
  values: Amounts,
  figures: Record<string, Estimate>,
) {
  const seen = figures[key];
  const failing = (value: number) => (key === 'serviceLevel' ? 1 - value : value);
  const [own, ends] = [failing(values[key]), [seen.low ?? 0, seen.high ?? 0].map(failing)];
  const [worse, better] = [Math.min(...ends) > (1 + FAR) * own, Math.max(...ends) < (1 - FAR) * own];
  const how = worse ? 'far worse than' : better ? 'better than' : 'close to';
  return {
    worse,
    text: `Simulated ${label.toLowerCase()}: ${formatEstimate(kind, seen)[0]}, which is ${how} the formula's ${formatAmount(kind, values[key], 3)}.`,
  };
}
