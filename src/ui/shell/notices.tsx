import { X } from 'lucide-react';
import { mergeJobs, useJobs } from '../../state/jobs/job-list.ts';
import { dismiss, useNotices } from '../../state/notices.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { JobBar } from '../controls/job-bar.tsx';

/** Messages, and the progress of every long job, in a corner of the screen. */
export function Notices() {
  const notices = useNotices((state) => state.notices);
  const jobs = useJobs((state) => state.jobs);
  return (
    <div className="notices">
      {mergeJobs(jobs).map((job) => (
        <div key={job.key} className="notice delayed">
          <JobBar job={job} />
        </div>
      ))}
      {notices.map((notice) => (
        <div
          key={notice.text}
          className={`notice ${notice.tone}`}
          role={notice.tone === 'error' ? 'alert' : 'status'}
        >
          <div>
            <p>{notice.text}</p>
            {notice.actions?.map(({ label, run }) => (
              <Button
                key={label}
                onClick={() => {
                  dismiss(notice);
                  run();
                }}
              >
                {label}
              </Button>
            ))}
          </div>
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
