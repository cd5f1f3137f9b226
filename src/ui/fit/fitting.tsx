/** The buttons that fit a model, and what came of it. */
import { Undo2, WandSparkles } from 'lucide-react';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import { gradeMisfits, worsened } from '../../core/models/misfit-grades.ts';
import { QUALITIES, verdictOn } from '../../core/models/quality.ts';
import { familyOf } from '../../core/models/registry.ts';
import { useCurves, USUAL_CURVES } from '../../state/curves.ts';
import { fitJob, fitModel, takeBackFit, useFits } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { shownSummary, useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { namesInWords } from './misfit-words.ts';

interface FittingProps {
  model: WorkspaceModel;
  hasTrace: boolean;
}

/** Runs one of the family's fitters: the first, unless `index` names another. */
export function FitButton({ model, hasTrace, index = 0 }: FittingProps & { index?: number }) {
  const fitting = useJobs(({ jobs }) => jobs.some(({ key }) => key === fitJob(model.id)));
  const fitter = familyOf(model.family).fitters.at(index);
  if (!fitter) return null;
  return (
    <Button
      {...(index === 0 && { variant: 'primary', icon: WandSparkles })}
      aria-busy={fitting}
      title={hasTrace ? fitter.help : 'Open a trace to fit to.'}
      disabled={!hasTrace}
      onClick={() => void fitModel(model, fitter.id)}
    >
      {fitter.label}
    </Button>
  );
}

const UNCHECKED = 'This fit was not checked by simulation. Fit it again for a verdict.';

function statusOf({ fit, unfitted }: WorkspaceModel): string {
  if (!fit) return unfitted === 'edited' ? 'Shaped by hand' : 'Not fitted';
  const doubts = [
    fit.quality && fit.quality !== 'good' && fit.quality,
    fit.better && `${familyOf(fit.better).label} does better`,
    !fit.converged && 'the search had not settled',
    fit.warnings.length > 0 && (fit.warnings.length === 1 ? 'a warning' : 'warnings'),
  ].filter(Boolean);
  return doubts.length > 0 ? `Fitted: ${doubts.join('; ')}` : 'Fitted';
}

/** One line high whatever it says, since the first move of a drag changes it. It unfolds into the rest. */
export function FitOutcome({ model, hasTrace }: FittingProps) {
  const problem = useFits((fits) => fits[model.id]?.problem);
  const { fit, unfitted } = model;
  const { fitters } = familyOf(model.family);
  const status = statusOf(model);
  const notes = [...verdictOn({ fit, unfitted }), ...(fit ? [`${fit.label}.`, ...fit.warnings] : [])];
  return (
    <>
      <details className="notes fit-notes">
        <summary title={status}>
          {status.includes(':') ? <b>{status}</b> : status}
          {fitters.length > 1 && <span> · more ways to fit</span>}
        </summary>
        <ul>
          {[...notes, ...(fit && !fit.quality ? [UNCHECKED] : [])].map((line) => (
            <li key={line}>{line}</li>
          ))}
          {!hasTrace && <li>Open a trace to fit the model to it.</li>}
        </ul>
        <div className="fitters">
          {fitters.slice(1).map(({ id }, i) => (
            <FitButton key={id} model={model} hasTrace={hasTrace} index={i + 1} />
          ))}
        </div>
      </details>
      <Alert text={problem} />
      <WorseFit model={model} />
    </>
  );
}

/** Why the latest fit is worse than what it replaced, or null if it is not. */
function useWhyWorse({ id, params, fit }: WorkspaceModel): string | null {
  const before = useFits((fits) => (fits[id]?.best?.params === params ? fits[id]?.before : undefined));
  const summary = useWorkspace(shownSummary);
  const drawn = useCurves(({ results }) => before && results[id]);
  if (!before?.drawn || !drawn || !summary) return null;
  const [old, now] = [before.drawn, drawn].map((curves) => gradeMisfits(summary, curves, USUAL_CURVES));
  const fallen = worsened(old, now);
  if (fallen.length > 0)
    return `its ${namesInWords(fallen)} ${fallen.length > 1 ? 'are' : 'is'} further from the trace`;
  const [was, is] = [before.model.fit?.quality, fit?.quality];
  return was && is && QUALITIES.indexOf(is) > QUALITIES.indexOf(was)
    ? `in simulation it was ${was}, and is now ${is}`
    : null;
}

function WorseFit({ model }: { model: WorkspaceModel }) {
  const why = useWhyWorse(model);
  if (!why) return null;
  return (
    <output className="callout worse-fit">
      This fit made {model.name} worse: {why}.
      <Button icon={Undo2} onClick={() => takeBackFit(model.id)}>
        Go back to before the fit
      </Button>
    </output>
  );
}
