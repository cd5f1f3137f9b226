/** Pool jobs that belong to one component, and end with it. */
import { useEffect, useState } from 'react';
import { useStore } from 'zustand';
import { shallow } from 'zustand/shallow';
import { runJob, type Work } from './jobs/pool.ts';
import { recompute, type Request } from './recompute.ts';

interface JobRequest<T> extends Pick<Request<T>, 'subject' | 'inputs'> {
  work: Work<T>;
  /** Not called for a job that was cancelled or overtaken. */
  onDone?: (result: T) => void;
}

/** Keeps one result up to date with its request. `problem` is null if the user cancelled. */
export function useComputed<T>(key: string, label: string, request: JobRequest<T> | null | undefined) {
  const [computation] = useState(() => recompute<T>(() => null));
  useEffect(() => {
    if (!request) return computation.refresh({});
    const run = async (signal: AbortSignal) => {
      const result = await runJob(key, label, request.work, signal);
      request.onDone?.(result);
      return result;
    };
    return computation.refresh({ only: { ...request, run } });
  });
  useEffect(() => computation.stop, [computation]);
  const { results, problems, pending } = useStore(computation.useStore);
  // The effect comes after the render, which must not show one subject's result as another's.
  if (!request || !computation.isAbout('only', request.subject)) return { busy: Boolean(request) };
  return { result: results.only, problem: problems.only, busy: pending };
}

/** A job that the user starts. A change of subject cancels it, and takes its result away. */
export function useOnRequest<T>(key: string, label: string, subject: unknown[]) {
  const [asked, setAsked] = useState<JobRequest<T> | null>(null);
  const current = asked && shallow(asked.subject, subject) ? asked : null;
  if (asked !== current) setAsked(null);
  const start = (work: Work<T>, onDone?: (result: T) => void) => setAsked({ subject, work, onDone });
  return { ...useComputed(key, label, current && { ...current, subject: [current] }), start };
}
