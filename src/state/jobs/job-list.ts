import { create } from 'zustand';

export interface Job {
  /** A new job cancels the running one with the same key. */
  key: string;
  label: string;
  fraction: number;
  /** It keeps a result up to date, and the user did not start it. */
  background: boolean;
  cancel: () => void;
}

/** The long jobs that are running or waiting for a worker. */
export const useJobs = create<{ jobs: Job[] }>(() => ({ jobs: [] }));

export const useJob = (key: string) => useJobs(({ jobs }) => jobs.find((job) => job.key === key));

/** Jobs with one label, such as the traffics of one simulation, are one to the user: as far on as the slowest. */
export function mergeJobs(jobs: Job[]): Job[] {
  return [...new Set(jobs.map(({ label }) => label))].map((label) => {
    const parts = jobs.filter((job) => job.label === label);
    const fraction = Math.min(...parts.map((job) => job.fraction));
    const background = parts.every((job) => job.background);
    return { key: label, label, fraction, background, cancel: () => parts.forEach((job) => job.cancel()) };
  });
}

export function cancelJob(key: string): void {
  useJobs
    .getState()
    .jobs.find((job) => job.key === key)
    ?.cancel();
}

/** A job of many small parts would otherwise redraw its bar after each. */
const PROGRESS_MS = 100;

/** Puts a job on screen until it is cancelled, in place of any with the same key. */
export function listJob(key: string, label: string, background: boolean) {
  cancelJob(key);
  const controller = new AbortController();
  const cancel = () => {
    useJobs.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.cancel !== cancel) }));
    controller.abort();
  };
  let shownAt = -Infinity;
  const progress = (fraction: number) => {
    if (performance.now() - shownAt < PROGRESS_MS) return;
    shownAt = performance.now();
    useJobs.setState(({ jobs }) => ({
      jobs: jobs.map((job) => (job.cancel === cancel ? { ...job, fraction } : job)),
    }));
  };
  useJobs.setState(({ jobs }) => ({ jobs: [...jobs, { key, label, fraction: 0, background, cancel }] }));
  return { signal: controller.signal, progress, cancel };
}
