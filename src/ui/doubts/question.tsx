/** Asks the open doubts about a file, one at a time. */
import { CircleHelp } from 'lucide-react';
import { useId, useState } from 'react';
import type { Doubt } from '../../core/read/reading.ts';
import { doubtsAbout, type ReadTrace } from '../../state/assumed.ts';
import {
  answerDoubt,
  readingsOf,
  retryReadings,
  tooLargeToTry,
  useReadings,
  type Place,
} from '../../state/doubts.ts';
import { useJob } from '../../state/jobs/job-list.ts';
import { TRACE_JOB } from '../../state/traces.ts';
import { Button } from '../controls/button.tsx';

/** Stands under the headline, and in the reading dialog, for as long as the trace has an open doubt. */
export function Question({ place, trace }: { place: Place; trace: ReadTrace }) {
  const doubts = doubtsAbout(trace, trace.analysis.source);
  // The count includes those that were answered, so that "1 of 2" is followed by "2 of 2".
  const [total, setTotal] = useState(doubts.length);
  if (doubts.length > total || (doubts.length === 0 && total > 0)) setTotal(doubts.length);
  const questionId = useId();
  if (doubts.length === 0) return null;
  const [doubt] = doubts;
  return (
    <section
      className={`question in-${place === 'dialog' ? place : 'workspace'}`}
      aria-label={place === 'dialog' ? 'Question on this reading' : 'Question about the file'}
    >
      <CircleHelp size={20} aria-hidden />
      <div className="asked" aria-live="polite">
        <h2 id={questionId}>
          {place === 'compared' && `In the compared file, ${trace.name}: `}
          {doubt.question}
        </h2>
        <p>
          {total > 1 && (
            <b>
              {total - doubts.length + 1} of {total}.{' '}
            </b>
          )}
          <Hint place={place} tooLarge={tooLargeToTry(trace, doubt)} />
        </p>
      </div>
      <Readings place={place} doubt={doubt} labelledBy={questionId} />
    </section>
  );
}

function Hint({ place, tooLarge }: { place: Place; tooLarge: boolean }) {
  const problem = useReadings(({ problems }) => problems[place]);
  if (tooLarge) return 'The file is too large to try every way in advance. Pick one to see what it gives.';
  if (problem === undefined) return 'The file does not say, and the answers depend on it.';
  return (
    <>
      {problem ?? 'The other readings were not tried.'}{' '}
      <Button variant="quiet" onClick={retryReadings}>
        Try them
      </Button>
    </>
  );
}

function Readings({ place, doubt, labelledBy }: { place: Place; doubt: Doubt; labelledBy: string }) {
  const outcomes = useReadings(({ results }) => results[place]);
  const trying = useReadings(({ pending }) => pending) && !outcomes;
  const loading = useJob(TRACE_JOB) !== undefined;
  return (
    <fieldset className="readings" aria-labelledby={labelledBy} aria-busy={trying}>
      {readingsOf(doubt).map(({ label }, index) => {
        const { figure, problem } = outcomes?.[index] ?? {};
        return (
          // Keyed by place, so that the keyboard's focus stays here for the next question.
          <button
            key={index}
            type="button"
            className={index === 0 ? 'reading chosen' : 'reading'}
            aria-disabled={loading}
            onClick={() => loading || void answerDoubt(place, index)}
          >
            <span>{label[0].toUpperCase() + label.slice(1)}</span>{' '}
            <span className="reading-outcome">
              {problem ? (
                <span className="reading-problem">{problem}</span>
              ) : (
                <b>{figure ?? (trying ? '…' : '')}</b>
              )}{' '}
              {index === 0 && <span className="badge">Assumed. Confirm?</span>}
            </span>
          </button>
        );
      })}
    </fieldset>
  );
}
