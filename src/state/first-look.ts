/**
 * A long trace opens in stages. Its timeline and its own capacity come first, from the worker that has just read it,
 * since any other would have to load it. The comparison with Poisson traffic and the first model follow.
 */
import type { Outline } from '../api/timeline.ts';
import type { Task } from '../worker/tasks.ts';
import type { SampleRef } from '../worker/trace-store.ts';
import type { Tasks } from './platform.ts';
import { useWorkspace, type Analysis } from './workspace.ts';

/** With fewer rows than this, all stages together take too little time to be worth showing one by one. */
const LONG_TRACE = 100_000;

export const isLong = ({ source }: Analysis) => source.records >= LONG_TRACE;

interface FirstLook {
  /** Either is left out if it failed. Its view then asks for it in the usual way, and shows why it cannot be had. */
  outline?: Outline;
  description?: Awaited<ReturnType<Task['describe']>>;
  lacksModel: boolean;
}

const looks = new WeakMap<Analysis, FirstLook>();

export async function takeFirstLook(tasks: Tasks, analysis: Analysis, trace: SampleRef): Promise<void> {
  const [outline, description] = await Promise.all([
    tasks.timeline(trace).catch(() => undefined),
    tasks.describe({ trace }).catch(() => undefined),
  ]);
  looks.set(analysis, { outline, description, lacksModel: true });
}

/** That of the open trace, if it was opened in stages. */
export function firstLook(): FirstLook | undefined {
  const analysis = useWorkspace.getState().trace?.analysis;
  return analysis ? looks.get(analysis) : undefined;
}
