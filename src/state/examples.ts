import { addModel } from '../core/document/edit.ts';
import { EMPTY_DOCUMENT, type NamedModel } from '../core/document/schema.ts';
import type { Progress } from '../core/progress.ts';
import { familyOf } from '../core/models/families.ts';
import type { Choice } from '../core/trace/sample.ts';
import type { Task } from './tasks/tasks.ts';
import { analyse, sampleRef, TRACE_JOB } from './traces.ts';
import { uniqueId } from './unique-id.ts';
import type { Tasks } from './workers/handle.ts';
import { runJob } from './workers/pool.ts';
import type { OpenTrace, Workspace } from './workspace.ts';

export interface Example {
  label: string;
  help: string;
  trace?: { id: Parameters<Task['example']>[0]; choice: Choice };
  /** Fitted to the trace if there is one. The last is selected. */
  families: string[];
}

/** The first opens on a first visit. */
export const EXAMPLES: readonly Example[] = [
  {
    label: 'Video frames',
    help: 'Frame sizes with scene cuts, and a TES model to drag.',
    trace: { id: 'video', choice: {} },
    families: ['tes'],
  },
  {
    label: 'Web requests',
    help: 'Requests a second with surges, and a fitted MMPP.',
    trace: { id: 'requests', choice: { of: 'count', slot: 1, unit: 'requests' } },
    families: ['mmpp'],
  },
  {
    label: 'Packet trains',
    help: 'Timestamps and lengths: TES and an MMPP side by side.',
    trace: { id: 'packets', choice: { of: 'work', slot: 0.01 } },
    families: ['mmpp', 'tes'],
  },
  {
    label: 'An MMPP by itself',
    help: 'No trace: move the sliders and watch the curves.',
    families: ['mmpp'],
  },
];

async function build(
  { label, trace: made, families }: Example,
  tasks: Tasks,
  progress: Progress,
): Promise<Workspace> {
  let trace: OpenTrace | null = null;
  if (made) {
    const file = await tasks.example(made.id);
    const unread = { id: uniqueId(), name: label, synthetic: true, file, options: {}, choice: made.choice };
    trace = { ...unread, analysis: await analyse(tasks, unread, progress) };
  }
  let document = EMPTY_DOCUMENT;
  for (const family of families) {
    let model: NamedModel;
    if (trace?.analysis) {
      const [best] = await tasks.fit(
        family,
        sampleRef(trace, trace.analysis),
        { seed: document.seed },
        progress,
      );
      model = { ...best.model, name: familyOf(family).label };
    } else model = await tasks.starter(family, { of: 'count', unit: '', slot: 1 }, null);
    document = addModel(document, model, true);
  }
  return { document, trace };
}

export function exampleWorkspace(example: Example): Promise<Workspace> {
  return runJob(TRACE_JOB, `Opening ${example.label}`, (tasks, progress) => build(example, tasks, progress));
}
