import { formatAmount, formatEstimate, type Amount, type Estimate } from '../base/amounts.ts';
import type { Amounts } from './calculator.ts';

/** A simulated result is far from the formula's if it is outside its interval and this much of it away. */
const FAR = 0.25;

/** What a simulation says of one result. */
export function verdictOf(
  key: string,
  { label, kind }: Amount,
  values: Amounts,
  figures: Record<string, Estimate>,
  source = 'formula',
) {
  const seen = figures[key];
  const failing = (value: number) => (key === 'serviceLevel' ? 1 - value : value);
  const [own, ends] = [failing(values[key]), [seen.low ?? 0, seen.high ?? 0].map(failing)];
  const [worse, better] = [Math.min(...ends) > (1 + FAR) * own, Math.max(...ends) < (1 - FAR) * own];
  const how = worse ? 'far worse than' : better ? 'better than' : 'close to';
  return {
    worse,
    text: `Simulated ${label.toLowerCase()}: ${formatEstimate(kind, seen).value}, which is ${how} the ${source}'s ${formatAmount(kind, values[key], { digits: 3 })}.`,
  };
}
