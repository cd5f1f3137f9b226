import { Copy } from 'lucide-react';
import { useMemo, useState } from 'react';
import { shellWord } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import type { NamedModel } from '../../core/document/schema.ts';
import { verdictOn } from '../../core/models/quality.ts';
import { familyOf } from '../../core/models/registry.ts';
import type { WriteOptions } from '../../core/write/writer.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { useJob } from '../../state/jobs/job-list.ts';
import { EXPORT_JOB, useExport } from '../../state/model-jobs.ts';
import { withLabels } from '../../state/option-labels.ts';
import { shownSummary, useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { SelectField } from '../controls/select.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { FitVerdict } from '../doubts/fit-verdict.tsx';
import { download, fileName } from '../download.ts';
import { ExportFields } from './export-fields.tsx';
import './export.css';

export default function ExportDialog({ model, onClose }: { model: NamedModel; onClose: () => void }) {
  const [writer, setWriter] = useState(WRITERS[0]);
  const [chosen, setChosen] = useState<WriteOptions>(() => ({
    count: 10_000,
    seed: useWorkspace.getState().document.seed,
  }));
  const [copyProblem, setCopyProblem] = useState<string>();
  const job = useJob(EXPORT_JOB);
  // A constant that was typed for one format does not follow to one that has no field for it.
  const options = useMemo(() => {
    const { size: _size, inputTokens: _input, outputTokens: _output, ...rest } = chosen;
    return {
      ...rest,
      ...Object.fromEntries(writer.constants.map((constant) => [constant, chosen[constant]])),
    };
  }, [chosen, writer]);

  const outcome = useExport(model, { ...options, format: writer.id });
  const { preview } = outcome;
  const unfitted = useWorkspace((workspace) => !model.fit && shownSummary(workspace) !== null);
  const problem = outcome.problem ?? copyProblem;

  const stem = writer.content === 'matrices' ? `${model.name} matrices` : `${model.name} synthetic`;
  const savedAs = fileName(stem, writer.extension);
  const command = writer.replay(
    shellWord(savedAs),
    { ...options, blockTokens: preview?.blockTokens },
    savedAs,
  );
  const save = () => outcome.save((file) => download(file, stem, writer.extension));
  const copy = () => navigator.clipboard.writeText(command);
  const formats = WRITERS.map((value) => ({
    value,
    label: value.label,
    disabled: value.content === 'matrices' && !familyOf(model.family).markovian?.(model.params),
  }));

  return (
    <Dialog title={`Export ${model.name}`} onClose={onClose}>
      <div className="export">
        <p className="help">The model describes {describeQuantity(model.quantity)}.</p>
        <Assumed sentences={model.assumed} />
        {unfitted && !model.unfitted && (
          <p className="callout">
            This model is not fitted to the trace, or was edited since, so its bursts may be quite unlike the
            trace's. Fit it first, unless you shaped it yourself.
          </p>
        )}
        <FitVerdict model={model} />
        <SelectField label="Format" value={writer} options={formats} onChange={setWriter} />
        {writer.content !== 'matrices' && (
          <ExportFields
            model={model}
            writer={writer}
            options={options}
            onChange={(change) => setChosen((before) => ({ ...before, ...change }))}
          />
        )}
        <Alert text={problem} />
        {preview?.outline && <output className="outline">{preview.outline}</output>}
        {preview?.excerpt && (
          <label className="help">
            {preview.excerpt.caption}
            <textarea className="input code" readOnly wrap="off" rows={6} value={preview.excerpt.text} />
          </label>
        )}
        {outcome.notes
          ?.filter((note) => !verdictOn(model).includes(note))
          .map((note) => (
            <p key={note} className="help">
              {withLabels(note)}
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
                void copy().catch(() => setCopyProblem('The browser would not copy the command.'))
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
            <Button variant="primary" onClick={save}>
              Save
            </Button>
          </>
        )}
      </footer>
    </Dialog>
  );
}
