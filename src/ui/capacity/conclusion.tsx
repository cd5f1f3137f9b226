/** The card with which each tab of the Capacity view opens. */
import type { ReactNode } from 'react';
import { withLabels } from '../../state/option-labels.ts';
import type { Asked } from '../../state/target.ts';
import { Button } from '../controls/button.tsx';
import { Unbroken } from '../controls/unbroken.tsx';
import { assumptionsInWords } from './words.ts';

interface ConclusionProps {
  asked: Asked;
  label: string;
  /** The one large figure, such as "62 requests/s". Its unit is set smaller. */
  figure: string;
  /** Completes the figure. */
  meaning: string;
  /** In place of the sentence on what the target assumes. */
  assumptions?: string;
  /** What stands beside the figure. */
  aside?: ReactNode;
  warnings?: string[];
  notes?: string[];
  children?: ReactNode;
}

export function Conclusion({
  asked,
  label,
  figure,
  meaning,
  assumptions = assumptionsInWords(asked),
  aside,
  warnings = [],
  notes = [],
  children,
}: ConclusionProps) {
  const [, before, number, unit] = /^(at least )?([\d.,e–-]*)(.*)$/.exec(figure) ?? [];
  return (
    <section className="card conclusion" aria-label={label}>
      <div className="conclusion-text">
        <h2>
          {before}
          <b>{number}</b>
          {unit}
        </h2>
        <p className="meaning">
          <Unbroken>{meaning}</Unbroken>
        </p>
        <p className="assumptions">{assumptions}</p>
        {children}
      </div>
      {aside}
      {[...new Set(warnings)].map((warning) => (
        <p key={warning} className="callout">
          <Unbroken>{withLabels(warning)}</Unbroken>
        </p>
      ))}
      {notes.length > 0 && (
        <details className="notes">
          <summary>How it was worked out</summary>
          <ul>
            {[...new Set(notes)].map((note) => (
              <li key={note}>
                <Unbroken>{withLabels(note)}</Unbroken>
              </li>
            ))}
          </ul>
        </details>
      )}
    </section>
  );
}

/** In place of a conclusion: that it is on its way, why there is none, or (null) that the user cancelled it. */
export function NoConclusion({
  problem,
  onRetry,
}: {
  problem: string | null | undefined;
  onRetry: () => void;
}) {
  return (
    <section className="card conclusion none">
      {problem === undefined && <p className="help">Working it out…</p>}
      {problem && <p role="alert">{withLabels(problem)}</p>}
      {problem === null && (
        <p>
          It was cancelled. <Button onClick={onRetry}>Work it out</Button>
        </p>
      )}
    </section>
  );
}
