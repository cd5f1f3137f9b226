import { CircleCheck, RotateCcw, Target, WandSparkles, X } from 'lucide-react';
import { memo, useMemo, useState } from 'react';
import { formatFixed } from '../../core/base/format.ts';
import { isCurve } from '../../core/measure/summary.ts';
import { familyOf } from '../../core/models/registry.ts';
import {
  challengeModel,
  hideChallenge,
  restartChallenge,
  useHiddenChallenge,
} from '../../state/challenge.ts';
import { useCurves } from '../../state/curves.ts';
import { fitJob, fitModel } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { shownSummary, useWorkspace } from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { usePaced } from '../use-paced.ts';
import { closeness } from './closeness.ts';
import './challenge.css';

/** A gap must change by this factor to count as warmer or colder, so that a trembling hand changes no word. */
const NOTICEABLE = 1.03;

/** Which way the gap last went, while a gesture lasts. */
function useTrend(gap: number | undefined, moving: boolean): string | undefined {
  const [last, setLast] = useState<{ gap?: number; trend?: string }>({});
  if (gap === undefined || gap === last.gap) return moving ? last.trend : undefined;
  if (!moving || last.gap === undefined) setLast({ gap });
  else if (gap * NOTICEABLE < last.gap) setLast({ gap, trend: 'Warmer' });
  else if (gap > last.gap * NOTICEABLE) setLast({ gap, trend: 'Colder' });
  return last.trend;
}

/** The task of the first example, how near the user is, and a way out. */
export const Challenge = memo(function Challenge() {
  const model = usePaced(useWorkspace(challengeModel));
  const summary = useWorkspace(shownSummary);
  const workspace = useWorkspace(({ id }) => id);
  const hidden = useHiddenChallenge((each) => each.workspace === workspace);
  const drawn = usePaced(useCurves(({ results }) => model && results[model.id]));
  const fitting = useJobs(({ jobs }) => model && jobs.some(({ key }) => key === fitJob(model.id)));
  const near = useMemo(() => {
    const [trace, own] = [summary?.curves.acf, drawn?.curves.acf];
    return summary && isCurve(trace) && isCurve(own) ? closeness(trace.y, summary.count, own.y) : null;
  }, [summary, drawn]);
  const trend = useTrend(near?.gap, Boolean(drawn?.draft));
  if (!model || !near || hidden) return null;

  const { met, warmth, word } = near;
  const [gap, noise] = [near.gap, near.noise].map((value) => formatFixed(value, 3));
  const Icon = met ? CircleCheck : Target;
  return (
    <section className={`card challenge ${met ? 'met' : ''}`} aria-label="Challenge">
      <Icon size={20} aria-hidden />
      <div className="challenge-words">
        <output>
          {met
            ? `The curves meet${model.fit ? '.' : ': you fitted it by hand.'}`
            : 'Challenge: drag the TES curve in Autocorrelation onto the trace’s.'}
        </output>
        <p>
          {met
            ? `The gap, ${gap}, is within the trace’s own noise, ${noise}.`
            : `Pull it at a few places. The gap is ${gap}; they meet at ${noise}.`}
          <HelpLink topic="guide#the-challenge" label="When the curves meet" />
        </p>
      </div>
      <div className="warmth">
        <b>{met ? word : (trend ?? word)}</b>
        <meter aria-label="How near the curves are" aria-valuetext={word} value={warmth} />
        <i style={{ '--warmth': warmth }} />
      </div>
      {met ? (
        <Button icon={RotateCcw} onClick={() => restartChallenge(model)}>
          Start again
        </Button>
      ) : (
        <Button
          icon={WandSparkles}
          aria-busy={fitting}
          onClick={() => void fitModel(model, familyOf(model.family).fitters[0].id)}
        >
          Fit it for me
        </Button>
      )}
      <IconButton icon={X} label="Hide the challenge" onClick={hideChallenge} />
    </section>
  );
});
