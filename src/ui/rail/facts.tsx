import { formatNumber } from '../../core/base/format.ts';
import { isSlotted } from '../../core/base/quantity.ts';
import type { Summary } from '../../core/measure/summary.ts';

/** A row of named figures. */
export function Facts({ facts }: { facts: Record<string, number> }) {
  return (
    <dl className="facts">
      {Object.entries(facts).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{formatNumber(value, 4)}</dd>
        </div>
      ))}
    </dl>
  );
}

export function SummaryFacts({ summary: { count, mean, variance, max, quantity } }: { summary: Summary }) {
  const counted = isSlotted(quantity) ? 'slots' : 'values';
  return <Facts facts={{ [counted]: count, mean, 'std dev': Math.sqrt(variance), peak: max }} />;
}
