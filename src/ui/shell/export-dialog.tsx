import { useState } from 'react';
import { seedSchema } from '../../core/document/schema.ts';
import { wholeBetween } from '../../core/models/ranges.ts';
import { describeQuantity } from '../../core/trace/quantity.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { explain } from '../../state/notices.ts';
import { runJob, useJobs } from '../../state/workers/pool.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Select } from '../controls/select.tsx';
import { download } from '../download.ts';

const JOB = 'export';
const countSchema = wholeBetween(1, 100_000_000);

export function ExportDialog({ onClose }: { onClose: () => void }) {
  const model = useWorkspace(selectedModel);
  const [writer, setWriter] = useState(WRITERS[0]);
  const [count, setCount] = useState(100_000);
  const [seed, setSeed] = useState(() => useWorkspace.getState().document.seed);
  const [problem, setProblem] = useState<string | null>(null);
  const job = useJobs(({ jobs }) => jobs.find(({ key }) => key === JOB));
  if (!model) return null;

  const save = async () => {
    try {
      const file = await runJob(JOB, 'Generating', (tasks, progress) =>
        tasks.write(model, writer.id, { count, seed }, progress),
      );
      download(file, `${model.name} synthetic`, writer.extension);
      onClose();
    } catch (error) {
      setProblem(explain(error));
    }
  };
  return (
    <Dialog title="Export a synthetic trace" onClose={onClose}>
      <p>
        A path of {model.name}, in {describeQuantity(model.quantity)}.
      </p>
      <div className="field">
        <span aria-hidden>Format</span>
        <Select
          label="Format"
          value={writer}
          options={WRITERS.map((value) => ({ value, label: value.label }))}
          onChange={setWriter}
        />
      </div>
      <div className="field">
        <span aria-hidden>Values</span>
        <NumberField label="Number of values" value={count} schema={countSchema} onCommit={setCount} />
      </div>
      <div className="field">
        <span aria-hidden>Seed</span>
        <NumberField label="Export seed" value={seed} schema={seedSchema} onCommit={setSeed} />
      </div>
      {problem && (
        <p role="alert" className="callout error">
          {problem}
        </p>
      )}
      <footer>
        {job ? (
          <JobBar job={job} />
        ) : (
          <button type="button" className="button primary" onClick={() => void save()}>
            Save
          </button>
        )}
      </footer>
    </Dialog>
  );
}
