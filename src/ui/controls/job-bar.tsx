import type { Job } from '../../state/jobs/job-list.ts';
import { Button } from './button.tsx';

export function JobBar({ job }: { job: Job }) {
  return (
    <div className="job">
      <span>{job.label}…</span>
      <progress aria-label={job.label} value={job.fraction || undefined} />
      <Button onClick={job.cancel}>Cancel</Button>
    </div>
  );
}
