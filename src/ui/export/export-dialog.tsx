import { Copy } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { describeQuantity } from '../../core/base/quantity.ts';
import type { NamedModel } from '../../core/document/schema.ts';
import { familyOf } from '../../core/models/registry.ts';
import { shellWord, type WriteOptions } from '../../core/write/writer.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { runJob, useJobs } from '../../state/jobs/pool.ts';
import { explain } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Dialog } from '../controls/dialog.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { Select } from '../controls/select.tsx';
import { download, fileName } from '../download.ts';
import { ExportFields } from './export-fields.tsx';
import './export.css';

const JOB = 'export';
const PREVIEW_RECORDS = 5;

export default function ExportDialog({ model, onClose }: { model: NamedModel; onClose: () => void }) {
  const [writer, setWriter] = useState(WRITERS[0]);
  const [chosen, setChosen] = useState<WriteOptions>(() => ({
    count: 10_000,
    seed: useWorkspace.getState().document.seed,
  }));
  const [outcome, setOutcome] = useState<{
    text?: string;
    notes?: string[];
    problem?: string | null;
    saved?: boolean;
  }>({});
  const job = useJobs(({ jobs }) => jobs.find(({ key }) => key === JOB));
  // A constant that was typed for one format does not follow to one that has no field for it.
  const options = useMemo(() => {
    const { size: _size, inputTokens: _input, outputTokens: _output, ...rest } = chosen;
    return {
      ...rest,
      ...Object.fromEntries(writer.constants.map((constant) => [constant, chosen[constant]])),
    };
  }, [chosen, writer]);

  useEffect(() => {
    let wanted = true;
    const look = async () => {
      const { file, notes } = await runJob('export-preview', 'Previewing', (tasks) =>
        tasks.write(model, { ...options, format: writer.id, count: PREVIEW_RECORDS }),
      );
      const text = writer.binary ? undefined : await file.slice(0, 4000).text();
      if (wanted) setOutcome({ text, notes });
    };
    look().catch((error: unknown) => wanted && setOutcome({ problem: explain(error) }));
    return () => {
      wanted = false;
    };
  }, [model, writer, options]);

  const stem = writer.content === 'matrices' ? `${model.name} matrices` : `${model.name} synthetic`;
  const command = writer.replay(shellWord(fileName(stem, writer.extension)), options);
  const save = async () => {
    try {
      const { file, notes } = await runJob(JOB, 'Generating', (tasks, progress) =>
        tasks.write(model, { ...options, format: writer.id }, progress),
      );
      download(file, stem, writer.extension);
      setOutcome((before) => ({ ...before, notes, saved: true }));
    } catch (error) {
      setOutcome((before) => ({ ...before, problem: explain(error) }));
    }
  };
  const copy = () => navigator.clipboard.writeText(command);
  const formats = WRITERS.map((value) => ({
    value,
    label: value.label,
    disabled: value.content === 'matrices' && !familyOf(model.family).markovian?.(model.params),
  }));
  const close = () => {
    job?.cancel();
    onClose();
  };

  return (
    <Dialog title={`Export ${model.name}`} onClose={close}>
      <div className="export">
        <p className="help">The model describes {describeQuantity(model.quantity)}.</p>
        <div className="field">
          <span aria-hidden>Format</span>
          <Select label="Format" value={writer} options={formats} onChange={setWriter} />
        </div>
        {writer.content !== 'matrices' && (
          <ExportFields
            model={model}
            writer={writer}
            options={options}
            onChange={(change) => setChosen((before) => ({ ...before, ...change }))}
          />
        )}
        {outcome.problem && (
          <p role="alert" className="callout error">
            {outcome.problem}
          </p>
        )}
        {outcome.text !== undefined && (
          <textarea
            className="input code"
            aria-label="The first lines"
            readOnly
            wrap="off"
            rows={6}
            value={outcome.text}
          />
        )}
        {outcome.notes?.map((note) => (
          <p key={note} className="help">
            {note}
          </p>
        ))}
        <h3>To use it</h3>
        <div className="command">
          <code>{command}</code>
          {'clipboard' in navigator && (
            <IconButton
              icon={Copy}
              label="Copy the command"
              onClick={() =>
                void copy().catch(() =>
                  setOutcome({ ...outcome, problem: 'The browser would not copy the command.' }),
                )
              }
            />
          )}
        </div>
      </div>
      <footer>
        {job ? (
          <JobBar job={job} />
        ) : (
          <>
            <output className="help">
              {outcome.saved && `Saved as ${fileName(stem, writer.extension)}`}
            </output>
            <button type="button" className="button primary" onClick={() => void save()}>
              Save
            </button>
          </>
        )}
      </footer>
    </Dialog>
  );
}
