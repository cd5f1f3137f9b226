/** The trace, the models and the assumption of no bursts on one scale: a dot for each need, and a whisker for its spread. */
import type { Estimate } from '../../core/base/amounts.ts';
import { formatNumber } from '../../core/base/format.ts';

export interface Dot extends Estimate {
  key: string;
  name: string;
  colour: string;
  /** Why not to rely on it, such as "not fitted". */
  caveat?: string;
  /** In place of a value. */
  reason?: string;
}

export function NeedDots({ dots, factor }: { dots: Dot[]; factor: number }) {
  const most = Math.max(...dots.map(({ value, high }) => high ?? value ?? 0));
  const place = (value: number) => `${(100 * value) / (most || 1)}%`;
  const text = (value: number) => formatNumber(value * factor);
  return (
    <div className="need-dots">
      <ul aria-label="What each needs">
        {dots.map(({ key, name, colour, caveat, reason, value, low, high }) => (
          <li key={key} style={{ '--model': colour }}>
            <span className="dot-name">
              {name} {caveat && <small>{caveat}</small>}
            </span>
            {value === null ? (
              <details className="dot-reason notes">
                <summary>No figure for this target</summary>
                {reason}
              </details>
            ) : (
              <>
                <span className="dot-track" aria-hidden>
                  {low !== null && high !== null && (
                    <i style={{ left: place(low), width: place(high - low) }} />
                  )}
                  <b style={{ left: place(value) }} />
                </span>
                <span className="dot-value">
                  {text(value)}{' '}
                  {low !== null && high !== null && low < high && (
                    <small>{`(${text(low)} to ${text(high)})`}</small>
                  )}
                </span>
              </>
            )}
          </li>
        ))}
      </ul>
      {dots.some(({ low, high }) => low !== high) && (
        <p className="help">A whisker is the spread of the simulated paths, and no forecast.</p>
      )}
    </div>
  );
}
