import { create } from 'zustand';
import type { Document } from '../core/document/schema.ts';
import type { Sections } from '../core/measure/burstiness/sections.ts';
import { comparableTo } from '../core/models/model.ts';
import type { Task } from '../worker/tasks.ts';
import { runLive } from './jobs/live-lane.ts';
import { cancelJobs, runJob } from './jobs/pool.ts';
import { explain, report } from './notices.ts';
import { sampleRef } from './traces.ts';
import { editView, selectedModel, useGesture, useWorkspace } from './workspace.ts';

export type Settings = NonNullable<Document['view']['burstiness']>;

/** The trace's measures; with no trace, the selected model's. */
export type ReferenceMeasures = Awaited<ReturnType<Task['measureReference']>> & { modelId: number | null };

interface Burstiness {
  reference: ReferenceMeasures | null;
  /** Why there is no reference, although there is something to measure. */
  problem: string | null;
  /** By model id: the open section. */
  models: Record<number, { sections: Partial<Sections>; draft: boolean } | undefined>;
  pending: number;
}

export const useBurstiness = create<Burstiness>(() => ({
  reference: null,
  problem: null,
  models: {},
  pending: 0,
}));

const JOB = 'burstiness';
const same = (a: unknown[] | undefined, b: unknown[]) => a?.every((each, i) => each === b[i]) ?? false;

let leadAsked: { subject: unknown; inputs: unknown[] } | undefined;
const asked = new Map<number, { inputs: unknown[]; draft: boolean; answered: boolean }>();

function countPending(): void {
  const pending = [...asked.values()].filter(({ draft, answered }) => draft || !answered).length;
  if (pending !== useBurstiness.getState().pending) useBurstiness.setState({ pending });
}

export function editSettings(change: Settings): void {
  editView({ burstiness: { ...useWorkspace.getState().document.view.burstiness, ...change } });
}

function refreshLead(): void {
  const workspace = useWorkspace.getState();
  const { trace, document } = workspace;
  const { linear: _linear, density: _density, ...settings } = document.view.burstiness ?? {};
  const options = { ...settings, lags: document.view.lags };
  const model = trace ? undefined : selectedModel(workspace);
  const subject = trace?.analysis ?? model?.id;
  const inputs = [subject, JSON.stringify(options), model?.params, model && document.seed];
  if (same(leadAsked?.inputs, inputs) || useGesture.getState().active) return;

  if (subject !== leadAsked?.subject) {
    asked.clear();
    useBurstiness.setState({ reference: null, models: {}, pending: 0 });
  }
  const request = (leadAsked = { subject, inputs });
  useBurstiness.setState({ problem: null });
  const reference = trace?.analysis ? { trace: sampleRef(trace, trace.analysis) } : model && { model };
  if (!reference) return cancelJobs(({ key }) => key === JOB);
  runJob(JOB, 'Measuring burstiness', (tasks, progress) =>
    tasks.measureReference(reference, options, document.seed, progress),
  ).then(
    (result) => {
      if (leadAsked !== request) return;
      useBurstiness.setState({ reference: { ...result, modelId: model?.id ?? null } });
      refresh();
    },
    (error: unknown) => {
      if (leadAsked === request)
        useBurstiness.setState({
          reference: null,
          problem: explain(error) ?? 'The measuring was cancelled.',
        });
    },
  );
}

function refresh(): void {
  const { models, seed, view } = useWorkspace.getState().document;
  const { section = 'distribution' } = view;
  refreshLead();
  const { reference } = useBurstiness.getState();
  if (!reference) return;
  const draft = useGesture.getState().active;
  const show = (id: number, result?: Burstiness['models'][number]) =>
    useBurstiness.setState((state) => ({ models: { ...state.models, [id]: result } }));

  const comparable = models.flatMap((own) => {
    const model = own.visible && comparableTo(own, reference.quantity);
    return model ? [{ own, model }] : [];
  });
  for (const id of asked.keys()) {
    if (comparable.some(({ own }) => own.id === id)) continue;
    asked.delete(id);
    show(id);
  }
  for (const { own, model } of comparable) {
    const inputs = [own.params, own.quantity, seed, section, reference];
    const before = asked.get(own.id);
    if (same(before?.inputs, inputs) && (draft || !before?.draft)) continue;
    const request = { inputs, draft, answered: false };
    asked.set(own.id, request);
    const answer = (sections: Partial<Sections>) => {
      request.answered = true;
      if (asked.get(own.id)?.inputs.at(-1) === reference) show(own.id, { sections, draft });
      countPending();
    };
    runLive(
      `section/${own.id}`,
      async (tasks) =>
        answer(await tasks.measureModel(section, model, reference.extent, reference.matched, seed, draft)),
      (error) => {
        report(error, own.name);
        answer({});
      },
    );
  }
  countPending();
}

/** Measures while the view is open. Returns a function that stops following the workspace. */
export function followBurstiness(): () => void {
  const stops = [useWorkspace.subscribe(refresh), useGesture.subscribe(refresh)];
  refresh();
  return () => stops.forEach((stop) => stop());
}

export function measureAgain(): void {
  leadAsked = undefined;
  refresh();
}
