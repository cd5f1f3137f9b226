/** The search for the best model, and its ranking for the present trace. */
import { create } from 'zustand';
import { rank } from '../api/rank.ts';
import type { PartCall, WorkerRunner } from '../api/run.ts';
import { size } from '../api/size.ts';
import { addModel } from '../core/document/edit.ts';
import { fitRecord } from '../core/document/model-file.ts';
import type { NamedModel } from '../core/document/schema.ts';
import { familyOf } from '../core/models/registry.ts';
import type { LossTarget } from '../core/queue/required-capacity.ts';
import type { RankedModel } from '../core/ranking/score-model.ts';
import { EMPTY_RANKING, finalFit, type Ranking } from '../core/ranking/search.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import { cancelJobs, runShared } from './jobs/pool.ts';
import { currentSample } from './models.ts';
import { explain, report } from './notices.ts';
import { editDocument, editView, endGesture, useWorkspace } from './workspace.ts';

interface Best {
  ranking: Ranking;
  status: 'idle' | 'running' | 'stopped' | 'done';
  problem: string | null;
  /** What a model keeps of the trace, beside its parameters. */
  base: Omit<NamedModel, 'name' | 'family' | 'params'> | null;
  /** The sizing sentence for the first entry. */
  answer: string | null;
  favoured: LossTarget | undefined;
}

const IDLE: Best = {
  ranking: EMPTY_RANKING,
  status: 'idle',
  problem: null,
  base: null,
  answer: null,
  favoured: undefined,
};
export const useBest = create<Best>(() => IDLE);

const JOB = 'best';
let latest: object | undefined;

useWorkspace.subscribe((now, before) => {
  if (now.trace === before.trace) return;
  latest = undefined;
  cancelJobs(({ key }) => key === JOB);
  useBest.setState(IDLE);
});

export function modelOf(entry: RankedModel): NamedModel {
  const { base } = useBest.getState();
  if (!base) throw new Error('A ranking is on show without its trace.');
  return {
    ...base,
    name: familyOf(entry.family).label,
    family: entry.family,
    params: entry.fit.params,
    fit: fitRecord(finalFit(entry)),
  };
}

export async function findBest(): Promise<void> {
  const ref = currentSample();
  const { trace, document } = useWorkspace.getState();
  if (!ref || !trace?.analysis) return;
  const { favoured } = useBest.getState();
  const options = { seed: document.seed, lags: document.view.lags, favoured };
  const request = (latest = {});
  const update = (change: Partial<Best>) => latest === request && useBest.setState(change);
  const { quantity } = trace.analysis.summary;
  update({ ...IDLE, favoured, status: 'running' });
  try {
    await runShared(JOB, 'Finding the best model', async (job) => {
      const runner: WorkerRunner = {
        count: 2,
        run: (call) => job.step((tasks) => tasks.part(call as PartCall<SampleRef>)),
      };
      const source = { trace: ref };
      const { entries, holdout } = (
        await rank(source, options, { runner, progress: job.progress, onUpdate: update })
      ).ranking;
      if (holdout && quantity.of !== 'sizes') {
        const request = { ...holdout.target, seed: options.seed, beside: [modelOf(entries[0])] };
        update({ answer: (await size(source, request, { runner })).answer });
      }
    });
    update({ status: 'done' });
  } catch (error) {
    update({ status: 'stopped', problem: explain(error) });
  }
}

/** Puts a ranked model in the workspace, or selects it if it is there already. */
export function adopt(entry: RankedModel): void {
  const there = useWorkspace.getState().document.models.find(({ params }) => params === entry.fit.params);
  endGesture();
  try {
    if (there) editView({ selected: there.id });
    else editDocument((document) => addModel(document, modelOf(entry)));
  } catch (error) {
    report(error);
  }
}
