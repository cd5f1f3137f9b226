import type { Job } from '../../state/jobs/job-list.ts';

export function JobBar({ job }: { job: Job }) {
  return (
    <div className="job">
      <span>{job.label}…</span>
      <progress aria-label={job.label} value={job.fraction || undefined} />
      <button type="button" className="button" onClick={job.cancel}>
        Cancel
      </button>
    </div>
  );
}
