import { useCallback, useEffect, useState } from 'react';
import { cancelJobs, runJob } from '../../state/jobs/pool.ts';
import { explain } from '../../state/notices.ts';

type Work<T> = Parameters<typeof runJob<T>>[2];

/** A job whose outcome holds only while `subject` stays the same. A change of subject cancels it. */
export function useJob<T>(key: string, label: string, subject: unknown) {
  const [outcome, setOutcome] = useState<{
    subject: unknown;
    result?: T;
    problem?: string | null;
    busy?: boolean;
  }>();
  useEffect(() => () => cancelJobs((job) => job.key === key), [key, subject]);
  const start = useCallback(
    async (work: Work<T>) => {
      const pending = { subject, busy: true };
      setOutcome(pending);
      const done = await runJob(key, label, work).then(
        (result) => ({ result, problem: null }),
        (error: unknown) => ({ result: undefined, problem: explain(error) }),
      );
      setOutcome((latest) => (latest === pending ? { subject, ...done } : latest));
      return done.result;
    },
    [key, label, subject],
  );
  return { ...(outcome?.subject === subject ? outcome : undefined), start };
}
