import { countOf, formatDuration, formatNumber } from '../../core/base/format.ts';
import type { Source } from '../../core/read/reading.ts';

/** Such as "8,819 arrivals over 57.3 min, 2.57 a second". */
export function describeSource({ kind, records, duration }: Source): string {
  const what = countOf(records, kind === 'arrivals' ? 'arrival' : 'value');
  if (!duration) return what;
  const rate = kind === 'arrivals' ? `, ${formatNumber(records / duration)}/s` : '';
  return `${what} over ${formatDuration(duration)}${rate}`;
}

/** Notes that tell of rows left out, filled in or not to be trusted, as against plain guesses. */
const WARNS =
  /^(Skipped .* (missing|another form|no time)|Filled|Counted|Added up|The clock is too coarse|The counter fell)|If that is wrong/;

/** Warnings are always on show; the other notes fold away. */
export function Notes({ notes }: { notes: string[] }) {
  const warnings = notes.filter((note) => WARNS.test(note));
  const others = notes.filter((note) => !WARNS.test(note));
  return (
    <>
      {warnings.length > 0 && <p className="callout">{warnings.join(' ')}</p>}
      {others.length > 0 && (
        <details className="notes">
          <summary>{countOf(others.length, 'note')} on how it was read</summary>
          <ul>
            {others.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
