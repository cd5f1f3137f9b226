import { formatNumber } from '../../core/base/format.ts';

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
