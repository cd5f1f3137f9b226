/** Gathers what the report says. Each answer comes from the computation behind its view, so the numbers agree. */
import type { Need } from '../api/need.ts';
import { InputError } from '../core/base/input-error.ts';
import { addModel, withValidSelection } from '../core/document/edit.ts';
import { summaryForLink } from '../core/document/link.ts';
import { EMPTY_DOCUMENT, MOST_MODELS, type Document, type WorkspaceModel } from '../core/document/schema.ts';
import { comparableTo } from '../core/models/model.ts';
import { assumedAbout } from './assumed.ts';
import { adoptedAs, featured, featuredNeeds, modelOf } from './best.ts';
import { curveRequest } from './curves.ts';
import { Cancelled } from './jobs/handle.ts';
import { runJob } from './jobs/pool.ts';
import { comparableModels, currentSample } from './models.ts';
import { modelNeeds, traceNeed } from './needs.ts';
import { planning, tradingOff } from './plans.ts';
import { finished, type Computed } from './recompute.ts';
import { addressOf } from './session.ts';
import { currentTarget } from './target.ts';
import { followTraffic, useTraffic } from './traffic.ts';
import { useWorkspace, type Workspace } from './workspace.ts';

/** A result, or why there is none. */
export interface Outcome<T> {
  result?: T;
  problem?: string;
}

function outcomeOf<T>({ results, problems }: Computed<T>, key = 'only'): Outcome<T> {
  const problem = problems[key];
  if (problem === null) throw new Cancelled();
  return { result: results[key], problem };
}

/** The visible models, and the ranking's winner if it is not among the workspace's and there is room for it. */
function reportedDocument({ document, ranking }: Workspace): Document {
  const { models, seed, inputs } = document;
  const own = {
    ...EMPTY_DOCUMENT,
    seed,
    inputs: { ...EMPTY_DOCUMENT.inputs, lags: inputs.lags, target: inputs.target },
    models: models.filter(({ visible }) => visible).map((model) => ({ ...model, provisional: false })),
  };
  const winner = ranking && featured(ranking, models).at(0);
  return winner && !adoptedAs(winner.entry, own.models) && models.length < MOST_MODELS
    ? addModel(own, modelOf(ranking, winner.entry), false, winner.colour)
    : withValidSelection(own);
}

async function gatherOnce() {
  const described = outcomeOf(await finished(followTraffic, useTraffic));
  const [workspace, sample, asked] = [useWorkspace.getState(), currentSample(), currentTarget()];
  const { trace, ranking } = workspace;
  if (!trace?.analysis || !sample) throw new InputError('A report is about a trace. Open one first.');
  const { analysis } = trace;
  const document = reportedDocument(workspace);
  const { seed, inputs } = workspace.document;

  const drawable = comparableModels(analysis.summary.quantity);
  const [need, limits, plan, needs, ranked, measured] = await Promise.all([
    finished(traceNeed.follow, traceNeed.useStore),
    finished(tradingOff.follow, tradingOff.useStore),
    finished(planning.follow, planning.useStore),
    finished(modelNeeds.follow, modelNeeds.useStore),
    finished(featuredNeeds.follow, featuredNeeds.useStore),
    runJob('report', 'Writing the report', async (tasks, progress) => {
      const options = { ...inputs.burstiness, lags: inputs.lags };
      const { verdict } = await tasks.measureReference({ trace: sample }, options, seed, progress);
      const curves = [];
      for (const model of document.models) {
        const shown = comparableTo(model, analysis.summary.quantity);
        curves.push(shown && (await tasks.curves(curveRequest(workspace, shown, false))));
      }
      return { verdict, curves, outline: await tasks.outline(sample) };
    }),
  ]);
  const now = useWorkspace.getState();
  if (now.trace !== trace)
    throw new InputError('The trace changed while its report was written. Save it again.');
  // An edit or a fit came in between, so some of the answers are to another question.
  if (now.document.inputs !== inputs || now.document.models !== workspace.document.models) return null;

  const winner = ranking?.entries.at(0);
  const needOf = (model: WorkspaceModel): Outcome<Need> =>
    drawable.some(({ own }) => own.id === model.id)
      ? outcomeOf(needs, String(model.id))
      : winner && adoptedAs(winner, [model])
        ? outcomeOf(ranked, winner.family)
        : { problem: 'It describes another quantity.' };
  return {
    name: `${trace.name}${trace.synthetic ? ' (synthetic)' : ''}`,
    analysis,
    choice: trace.choice,
    assumed: assumedAbout(trace, analysis.source),
    asked,
    need: asked ? outcomeOf(need) : { problem: described.problem },
    limits: outcomeOf(limits),
    plan: outcomeOf(plan),
    verdict: measured.verdict,
    outline: measured.outline,
    models: document.models.map((model, i) => ({ model, need: needOf(model), curves: measured.curves[i] })),
    ranking,
    view: { ...workspace.document.view, lags: inputs.lags },
    link: await addressOf({ ...document, summary: summaryForLink(analysis.summary, inputs.lags) }),
  };
}

export type ReportFacts = NonNullable<Awaited<ReturnType<typeof gatherOnce>>>;

export async function gatherReport(): Promise<ReportFacts> {
  return (await gatherOnce()) ?? gatherReport();
}
