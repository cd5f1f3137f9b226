/** How well the selected model matches the trace: a conclusion, and the graded misfits that it rests on. */
import { memo, useEffect, useMemo } from 'react';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import type { Summary } from '../../core/measure/summary.ts';
import { gradeMisfits } from '../../core/models/misfit-grades.ts';
import { comparableTo } from '../../core/models/model.ts';
import { caveatOn } from '../../core/models/quality.ts';
import { curvesOnShow, useCurves, type Drawn } from '../../state/curves.ts';
import { firstLook } from '../../state/first-look.ts';
import { fitJob } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { selectedNeed, traceNeed, traceNeedInSlots } from '../../state/needs.ts';
import { followAll } from '../../state/recompute.ts';
import { useTarget } from '../../state/target.ts';
import { selectedModel, shownSummary, useWorkspace } from '../../state/workspace.ts';
import { HelpLink } from '../help/help-link.tsx';
import { usePaced } from '../use-paced.ts';
import { capacityCell } from './capacity-cell.ts';
import { Grade } from './grade.tsx';
import { cellOf, conclusionOn, MISFIT_NAMES, pathsCell, type Cell } from './misfit-words.ts';

export const MisfitTable = memo(function MisfitTable() {
  const model = usePaced(useWorkspace(selectedModel));
  const summary = useWorkspace(shownSummary);
  const drawn = usePaced(useCurves(({ results }) => model && results[model.id]));
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  useEffect(() => (hasTrace ? followAll(selectedNeed, traceNeedInSlots) : undefined), [hasTrace]);
  if (!summary) return null;
  return (
    <section className="card misfits" aria-label="Misfits">
      {model && drawn ? (
        <Graded model={model} summary={summary} drawn={drawn} hasTrace={hasTrace} />
      ) : (
        <h2 className="ungraded">{whyUngraded(model, summary)}</h2>
      )}
    </section>
  );
});

function whyUngraded(model: WorkspaceModel | undefined, { quantity }: Summary): string {
  if (!model && firstLook()?.lacksModel) return 'The trace’s capacity comes first. A first model follows.';
  if (!model) return 'Add a model to compare it with the trace, or let the ranking find one.';
  if (!model.visible) return `${model.name} is hidden. Show it to compare it with the trace.`;
  return comparableTo(model, quantity)
    ? `${model.name} has no curves yet.`
    : `${model.name} describes another quantity or slot than the trace, so the two cannot be compared.`;
}

function useCapacityCell(model: WorkspaceModel): { cell: Cell | null; pending: boolean } {
  const { id } = model;
  const asked = useTarget();
  const [models, trace, inSlots] = [
    selectedNeed.useStore(),
    traceNeed.useStore(),
    traceNeedInSlots.useStore(),
  ];
  const problems = [models.problems[id], trace.problems.only, inSlots.problems.only];
  const needs = {
    model: models.results[id],
    trace: trace.results.only,
    traceInSlots: inSlots.results.only,
    problem: problems.find((problem) => problem !== undefined),
  };
  return {
    cell: asked && capacityCell(asked, needs, caveatOn(model, true)),
    pending: models.pending || inSlots.pending,
  };
}

interface GradedProps {
  model: WorkspaceModel;
  summary: Summary;
  drawn: Drawn;
  hasTrace: boolean;
}

const Graded = memo(function Graded({ model, summary, drawn, hasTrace }: GradedProps) {
  const charts = useWorkspace(({ document }) => document.view.charts);
  const fitting = useJobs(({ jobs }) => jobs.some(({ key }) => key === fitJob(model.id)));
  const capacity = useCapacityCell(model);
  const ofCurves = useMemo(
    () => gradeMisfits(summary, drawn, curvesOnShow(charts)).map((misfit) => cellOf(misfit, summary, drawn)),
    [summary, drawn, charts],
  );
  const cells = [...ofCurves, ...(hasTrace && capacity.cell ? [capacity.cell] : []), pathsCell(model)];
  const { quality, text } = conclusionOn(model, cells);
  const said = fitting ? `Fitting ${model.name} to the trace…` : text;
  return (
    <>
      <header>
        <h2 className={fitting ? undefined : quality} title={said}>
          {said}
        </h2>
        <HelpLink topic="measures#misfits" label="How misfits are graded" />
      </header>
      <dl aria-label={`Misfits of ${model.name}`} aria-busy={hasTrace && capacity.pending}>
        {cells.map((cell) => (
          <div key={cell.id} data-misfit={cell.id} title={cell.meaning}>
            <dt>{MISFIT_NAMES[cell.id]}</dt>
            <dd>
              {cell.quality && <Grade quality={cell.quality} />} <b>{cell.figure}</b>{' '}
              <small>
                {cell.detail}
                {cell.caveat && `, ${cell.caveat}`}
              </small>
            </dd>
          </div>
        ))}
      </dl>
    </>
  );
});
