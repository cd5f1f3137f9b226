import { useMemo } from 'react';
import { formatFixed } from '../../core/base/format.ts';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import { applyFit, useFits } from '../../state/fits.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { usePalette } from '../theme.ts';

function remarksOn({ fit }: Pick<WorkspaceModel, 'fit'>): string {
  const error = fit?.acfError !== undefined && `correlation off by ${formatFixed(fit.acfError, 3)}`;
  return [fit?.quality && `${fit.quality} fit`, error].filter(Boolean).join(', ');
}

/** A fit's runners-up. Their errors are close, so the choice is by which path looks most like the trace. */
export function Candidates({ model, colour }: { model: WorkspaceModel; colour: string }) {
  const candidates = useFits((fits) => fits[model.id]?.candidates);
  const head = useWorkspace(({ trace }) => trace?.analysis?.head);
  const palette = usePalette();
  const shown = useMemo(() => {
    if (!candidates || candidates.length < 2 || !head) return null;
    const trace = head.slice(0, candidates[0].path.length);
    const all = [trace, ...candidates.map(({ path }) => path)].flat();
    return { trace, range: [Math.min(...all), Math.max(...all)] as [number, number] };
  }, [candidates, head]);
  if (!candidates || !shown) return null;
  return (
    <fieldset className="candidates">
      <legend>
        Best fits <small>Pick the path most like the trace’s.</small>
      </legend>
      <div className="candidate">
        <span>Trace</span>
        <Sparkline label="The trace's path" values={shown.trace} range={shown.range} colour={palette.trace} />
      </div>
      {candidates.map((candidate, i) => (
        <button
          key={i}
          type="button"
          className="candidate"
          aria-pressed={candidate.model.params === model.params}
          onClick={() => applyFit(model.id, candidate.model)}
        >
          <span>
            {candidate.model.fit?.label}
            <small title={candidate.model.fit?.finding}>{remarksOn(candidate.model)}</small>
          </span>
          <Sparkline
            label={`Path of candidate ${i + 1}`}
            values={candidate.path}
            range={shown.range}
            colour={colour}
          />
        </button>
      ))}
    </fieldset>
  );
}
