/** The search for the best model, and its ranking for the present trace. */
import { create } from 'zustand';
import { rank, rankedModel, type Ranked } from '../api/rank.ts';
import { size } from '../api/size.ts';
import type { NamedModel } from '../core/document/schema.ts';
import type { StoredRanking } from '../core/document/stored-ranking.ts';
import type { LossTarget } from '../core/measure/required-capacity.ts';
import type { RankedModel } from '../core/ranking/score-model.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { curveRequest } from './curves.ts';
import { runJob, runParts, type PoolRun } from './jobs/pool.ts';
import { currentSample, insertModel } from './models.ts';
import { recompute } from './recompute.ts';
import { editView, useWorkspace } from './workspace.ts';

interface Best {
  /** The running search's so far, or else the one that the workspace keeps. */
  ranking: StoredRanking | null;
  status: 'idle' | 'running' | 'stopped' | 'done';
  problem?: string | null;
  /** The operating point that the next search favours. */
  favoured?: LossTarget;
}

export const useBest = create<Best>(() => ({ ranking: null, status: 'idle' }));

type Options = StoredRanking['options'];

/** The search that the user asked for. It holds until the trace changes. */
let asked: Options | undefined;

type Show = (sofar: StoredRanking) => void;

/** Ranks the families, and sizes the trace beside the winner as the Queue view would. */
async function search(trace: SampleRef, options: Options, run: PoolRun, show: Show): Promise<StoredRanking> {
  const toStored = ({ ranking, base }: Ranked) => ({ ...ranking, base, options, answer: null });
  const ranking = toStored(
    await rank({ trace }, options, { ...run, onUpdate: (sofar) => show(toStored(sofar)) }),
  );
  if (!ranking.holdout || ranking.base.quantity.of === 'sizes') return ranking;
  const beside = [modelOf(ranking, ranking.entries[0])];
  const question = { ...ranking.holdout.target, seed: options.seed, beside };
  const { answer } = await size({ trace }, question, { ...run, progress: undefined });
  // The ranking's base keeps the assumptions, apart from the answer, so that they can go when they are confirmed.
  return {
    ...ranking,
    answer: trace.assumed.reduce((rest, sentence) => rest.replace(` ${sentence}`, ''), answer),
  };
}

const searching = recompute<StoredRanking>(() => {
  const [trace, options] = [currentSample(), asked];
  if (!trace || !options) return {};
  const run = async (signal: AbortSignal, show: Show) => {
    const work = (job: PoolRun) => search(trace, options, job, show);
    const ranking = await runParts('best', 'Finding the best model', work, signal);
    if (!signal.aborted) useWorkspace.setState({ ranking, untouched: false });
    return ranking;
  };
  return { only: { subject: [options], run } };
});

function showBest(): void {
  const { results, problems, pending } = searching.useStore.getState();
  const { ranking } = useWorkspace.getState();
  const unfinished = pending ? 'running' : 'only' in problems && 'stopped';
  useBest.setState({
    ranking: unfinished ? (results.only ?? null) : ranking,
    status: unfinished || (ranking ? 'done' : 'idle'),
    problem: problems.only,
  });
}

function startOnTrace(): void {
  asked = undefined;
  searching.refresh();
  useBest.setState({ favoured: useWorkspace.getState().ranking?.options.favoured });
  showBest();
}

searching.useStore.subscribe(showBest);
useWorkspace.subscribe((now, before) => {
  if (now.trace !== before.trace) startOnTrace();
  else if (now.ranking !== before.ranking) showBest();
});
startOnTrace();

export function findBest(): void {
  const { seed, inputs } = useWorkspace.getState().document;
  asked = { seed, lags: inputs.lags, favoured: useBest.getState().favoured };
  searching.refresh();
}

export const modelOf = (ranking: StoredRanking, entry: RankedModel) =>
  rankedModel({ ranking, base: ranking.base }, entry);

/** Puts a ranked model in the workspace, or selects it if it is there already. */
export function adopt(ranking: StoredRanking, entry: RankedModel): void {
  const there = useWorkspace.getState().document.models.find(({ params }) => params === entry.fit.params);
  if (there) editView({ selected: there.id });
  else insertModel(modelOf(ranking, entry));
}

export function curvesForReport(model: NamedModel) {
  const request = curveRequest(useWorkspace.getState(), model, false);
  return runJob('report', 'Writing the report', (tasks) => tasks.curves(request));
}
