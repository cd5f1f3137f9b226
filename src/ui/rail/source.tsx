import { rateInWords, readingFigures } from '../../api/reading-figures.ts';
import { countOf, formatDuration } from '../../core/base/format.ts';
import { keysOf } from '../../core/base/records.ts';
import type { ReadTrace } from '../../state/assumed.ts';
import { withLabels } from '../../state/option-labels.ts';
import type { Analysis } from '../../state/workspace.ts';
import { warns } from './warnings.ts';

/** Such as "Left out: 2 h unknown, 3 d closed". */
function describeLeftOut({ leftOut, summary: { quantity } }: Analysis): string | null {
  const length = (slots: number) =>
    quantity.slot ? formatDuration(slots * quantity.slot) : countOf(slots, 'slot');
  const parts = keysOf(leftOut).flatMap((kind) =>
    leftOut[kind] > 0 ? `${length(leftOut[kind])} ${kind}` : [],
  );
  return parts.length > 0 ? `Left out: ${parts.join(', ')}` : null;
}

/** What the whole file holds: its mean rate, its extent and its start, and the time that is not counted. */
export function SourceFacts({ trace: { analysis, choice } }: { trace: ReadTrace }) {
  const { source, summary } = analysis;
  const { rate, extent, start } = readingFigures(source, summary.quantity, choice.sum);
  const windowed = choice.from !== undefined || choice.to !== undefined;
  return (
    <div className="source-facts">
      {rate?.quantity.slot && (
        <p>
          <b>{rateInWords(rate)}</b> on average{windowed && ', in the whole file'}
        </p>
      )}
      {[extent, start, describeLeftOut(analysis)].map(
        (line) =>
          line && (
            <p key={line} className="help">
              {line}
            </p>
          ),
      )}
    </div>
  );
}

/** The notes that must be seen without a click. */
export function Warnings({ notes }: { notes: string[] }) {
  const warnings = notes.filter(warns);
  return warnings.length > 0 && <p className="callout">{withLabels(warnings.join(' '))}</p>;
}

/** The rest, folded away. */
export function OtherNotes({ notes }: { notes: string[] }) {
  const others = notes.filter((note) => !warns(note));
  if (others.length === 0) return null;
  return (
    <details className="notes">
      <summary>{countOf(others.length, 'note')} on how it was read</summary>
      <ul>
        {others.map((note) => (
          <li key={note}>{withLabels(note)}</li>
        ))}
      </ul>
    </details>
  );
}
