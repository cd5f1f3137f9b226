import { useJobs } from '../../state/jobs/job-list.ts';
import { useSession } from '../../state/session.ts';
import { Button } from '../controls/button.tsx';
import { pickFiles } from './file-input.tsx';

/** Stands in for the charts while there is nothing to draw. */
export function Welcome() {
  const starting = useSession(({ place }) => place === 'starting');
  const working = useJobs(({ jobs }) => jobs.length > 0);
  if (starting || working) return <main className="welcome" aria-busy />;
  return (
    <main className="welcome">
      <h2>Bring a trace, or start from a model</h2>
      <p>
        Drop or paste a file of values, gaps or timestamps. It is read here, and never leaves this machine.
      </p>
      <Button variant="primary" onClick={pickFiles}>
        Choose a file
      </Button>
    </main>
  );
}
