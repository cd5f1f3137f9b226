import { X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { mergeJobs, useJobs } from '../../state/jobs/job-list.ts';
import { dismiss, holdNotice, useNotices, type Notice } from '../../state/notices.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { JobBar } from '../controls/job-bar.tsx';

/** It stays while it is pointed at or has the focus, and while its tab is out of sight. */
function Message({ notice }: { notice: Notice }) {
  const [hovered, setHovered] = useState(false);
  const [focused, setFocused] = useState(false);
  useEffect(() => {
    const hold = () => holdNotice(notice, hovered || focused || document.hidden);
    hold();
    document.addEventListener('visibilitychange', hold);
    return () => document.removeEventListener('visibilitychange', hold);
  }, [notice, hovered, focused]);
  return (
    <div
      className={`notice ${notice.tone}`}
      role={notice.tone === 'error' ? 'alert' : 'status'}
      onPointerEnter={() => setHovered(true)}
      onPointerLeave={() => setHovered(false)}
      onFocus={() => setFocused(true)}
      onBlur={() => setFocused(false)}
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
  );
}

/** Messages, and the progress of every long job, at the foot of the screen. */
export function Notices() {
  const notices = useNotices((state) => state.notices);
  const jobs = useJobs((state) => state.jobs);
  return (
    <div className="notices">
      {mergeJobs(jobs).map((job) => (
        <div key={job.key} className={job.background ? 'notice delayed background' : 'notice delayed'}>
          <JobBar job={job} />
        </div>
      ))}
      {notices.map((notice) => (
        <Message key={notice.text} notice={notice} />
      ))}
    </div>
  );
}
