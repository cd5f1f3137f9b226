/** What a fake page offers to its tests. */
export * from '../src/state/best.ts';
export * from '../src/state/burstiness.ts';
export * from '../src/state/correction.ts';
export * from '../src/state/curves.ts';
export * from '../src/state/examples.ts';
export * from '../src/state/jobs/job-list.ts';
export * from '../src/state/jobs/live-lane.ts';
export * from '../src/state/jobs/pool.ts';
export * from '../src/state/models.ts';
export * from '../src/state/notices.ts';
export * from '../src/state/open-files.ts';
export * from '../src/state/queue.ts';
export * from '../src/state/queue-settings.ts';
export * from '../src/state/recompute.ts';
export * from '../src/state/session.ts';
export * from '../src/state/traces.ts';
export * from '../src/state/workspace.ts';
