/** The sizing answer in words. */
import { estimateInWords, formatAmount, unitOf, type Estimate, type TrafficScale } from '../base/amounts.ts';
import { formatChance, formatNumber, formatPercent } from '../base/format.ts';
import type { ResolvedSettings } from './resolved-settings.ts';

interface Need {
  /** Such as "the trace", or a model's name. */
  name: string;
  capacity: Estimate;
}

export const bufferInWords = (buffer: number, traffic: TrafficScale) =>
  buffer > 0 ? `a buffer of ${formatAmount('work', buffer, { traffic })}` : 'no buffer';

export const lossInWords = (loss: number) => (loss < 1e-4 ? formatChance(loss) : formatPercent(loss, 3));

/** One sentence. The first need is that of the traffic itself, and the others are models' predictions. */
export function sizingAnswer(
  settings: ResolvedSettings,
  [own, ...models]: Need[],
  poisson?: Estimate,
): string {
  const { traffic, loss, delay, buffer } = settings;
  const said = (capacity: Estimate) => estimateInWords('perSlot', capacity, traffic);
  const budget =
    delay === undefined
      ? bufferInWords(buffer, traffic)
      : `at most ${formatAmount('time', delay, { traffic })} of delay`;
  const goal = loss > 0 ? `at most ${lossInWords(loss)} of the traffic` : 'nothing';
  const others = models.map(({ name, capacity }) => `${name} says ${said(capacity)}`);
  if (poisson?.value)
    others.push(
      `a Poisson assumption would have said ${formatAmount('perSlot', poisson.value, { traffic })}`,
    );
  const rest = others.length > 1 ? `${others.slice(0, -1).join(', ')}, and ${others.at(-1)}` : others[0];
  return `To lose ${goal} with ${budget}, ${own.name} needs ${said(own.capacity)}${rest ? `; ${rest}` : ''}.`;
}

/** A buffer that swallows much of a path gives a capacity that would not last. */
export function belowMean({ traffic, loss }: ResolvedSettings, { value }: Estimate): string[] {
  if (!(value !== null && value < traffic.mean * (1 - loss) * (1 - 1e-6))) return [];
  return [
    `That capacity is below the mean rate of ${formatAmount('perSlot', traffic.mean, { traffic })}, so the queue is unstable: ` +
      'the buffer only holds the excess until the traffic ends.',
  ];
}

export function poissonNote({ traffic, arrivalSize, arrivalScv }: ResolvedSettings): string {
  if (traffic.quantity.of === 'count' && arrivalSize === 1)
    return 'The Poisson assumption has the same mean rate.';
  const size = `${formatNumber(arrivalSize)} ${traffic.quantity.unit || (arrivalSize === 1 ? 'unit' : unitOf('work', traffic).name)}`;
  const sizes =
    arrivalScv > 0 ? `the trace's mean and variance of size (${size} on average)` : `${size} each`;
  return `The Poisson assumption has the same mean rate, in arrivals of ${sizes}.`;
}
