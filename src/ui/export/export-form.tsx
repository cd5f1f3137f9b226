import { Copy } from 'lucide-react';
import { useState } from 'react';
import type { ExportStart } from '../../api/export-preview.ts';
import { shellWord } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import type { NamedModel } from '../../core/document/schema.ts';
import { verdictOn } from '../../core/models/quality.ts';
import { familyOf } from '../../core/models/registry.ts';
import type { WriteOptions, Writer } from '../../core/write/writer.ts';
import { WRITERS } from '../../core/write/writers.ts';
import { EXPORT_JOB, useExport, useLikeness, type Exported } from '../../state/exports.ts';
import { useJob } from '../../state/jobs/job-list.ts';
import { withLabels } from '../../state/option-labels.ts';
import { currentTarget } from '../../state/target.ts';
import { shownSummary, useWorkspace } from '../../state/workspace.ts';
import type { SampleRef } from '../../worker/trace-store.ts';
import { Alert } from '../controls/alert.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { SelectField } from '../controls/select.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import { FitVerdict } from '../doubts/fit-verdict.tsx';
import { download, fileName } from '../download.ts';
import { ExportFields } from './export-fields.tsx';
import { LikenessPanel } from './likeness-panel.tsx';

interface ExportFormProps {
  name: string;
  source: Exported;
  /** What the export is compared with. */
  trace: SampleRef | null;
  start: ExportStart;
}

/** A model's export is as long as its trace, so that the two can be compared, and has the target's users. */
function firstOptions({ ofModel, canGrow, format, span, count }: ExportStart): WriteOptions {
  const length = span !== null && format !== 'values' ? { duration: span } : { count };
  return {
    ...(ofModel && length),
    ...(canGrow && { growth: currentTarget()?.target.growth }),
    seed: useWorkspace.getState().document.seed,
  };
}

/** A constant that was typed for one format does not follow to one that has no field for it. */
function optionsFor(writer: Writer, chosen: WriteOptions): WriteOptions {
  const { size: _size, inputTokens: _input, outputTokens: _output, ...rest } = chosen;
  return { ...rest, ...Object.fromEntries(writer.constants.map((constant) => [constant, chosen[constant]])) };
}

function ModelCaveats({ model }: { model: NamedModel }) {
  const unfitted = useWorkspace((workspace) => !model.fit && shownSummary(workspace) !== null);
  return (
    <>
      <p className="help">The model describes {describeQuantity(model.quantity)}.</p>
      {unfitted && !model.unfitted && (
        <p className="callout">
          This model is not fitted to the trace, or was edited since, so its bursts may be quite unlike the
          trace's. Fit it first, unless you shaped it yourself.
        </p>
      )}
      <FitVerdict model={model} />
    </>
  );
}

export function ExportForm({ name, source, trace, start }: ExportFormProps) {
  const model = 'model' in source ? source.model : undefined;
  const [writer, setWriter] = useState(WRITERS.find(({ id }) => id === start.format) ?? WRITERS[0]);
  const [chosen, setChosen] = useState(() => firstOptions(start));
  const [copyProblem, setCopyProblem] = useState<string>();
  const job = useJob(EXPORT_JOB);
  const options = optionsFor(writer, chosen);
  const hasTraffic = writer.content !== 'matrices';
  const outcome = useExport(source, { ...options, format: writer.id });
  const { preview } = outcome;
  const compared = hasTraffic && !outcome.problem ? trace : null;
  const likeness = useLikeness(source, compared, { ...options, format: writer.id });

  const assumed = ('model' in source ? source.model : source.trace).assumed ?? [];
  const shownAbove = [...assumed, ...(model ? verdictOn(model) : [])];
  const stem = model
    ? `${name} ${hasTraffic ? 'synthetic' : 'matrices'}`
    : `${name.replace(/\.\w+$/, '')} replay`;
  const savedAs = fileName(stem, writer.extension);
  const command = writer.replay(
    shellWord(savedAs),
    { ...options, blockTokens: preview?.blockTokens },
    savedAs,
  );
  const save = () => outcome.save((file) => download(file, stem, writer.extension));
  const copy = () => navigator.clipboard.writeText(command);
  const formats = WRITERS.filter(({ content }) => model ?? content !== 'matrices').map((value) => ({
    value,
    label: value.label,
    disabled: value.content === 'matrices' && !(model && familyOf(model.family).markovian?.(model.params)),
  }));

  return (
    <>
      <div className="export">
        <div className="export-fields">
          {model ? (
            <ModelCaveats model={model} />
          ) : (
            <p className="help">The trace itself, with no model in between.</p>
          )}
          <Assumed sentences={assumed} />
          <SelectField label="Format" value={writer} options={formats} onChange={setWriter} />
          {hasTraffic && (
            <ExportFields
              start={start}
              writer={writer}
              options={options}
              onChange={(change) => setChosen((before) => ({ ...before, ...change }))}
            />
          )}
          <Alert text={outcome.problem ?? copyProblem} />
          {preview?.outline && <output className="outline">{preview.outline}</output>}
          {outcome.notes
            ?.filter((note) => !shownAbove.includes(note))
            .map((note) => (
              <p key={note} className="help">
                {withLabels(note)}
              </p>
            ))}
        </div>
        {compared && (
          <section className="likeness" aria-label="Likeness to the trace" aria-busy={likeness.busy}>
            <h3>Likeness to the trace</h3>
            {likeness.result && !likeness.problem ? (
              <LikenessPanel likeness={likeness.result} />
            ) : (
              <p className="help">
                {likeness.problem ?? (likeness.busy ? 'Comparing…' : 'The comparison was stopped.')}
              </p>
            )}
          </section>
        )}
        <div className="export-fields">
          {preview?.excerpt && (
            <label className="help">
              {preview.excerpt.caption}
              <textarea className="input code" readOnly wrap="off" rows={6} value={preview.excerpt.text} />
            </label>
          )}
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
      </div>
      <footer>
        {job ? (
          <JobBar job={job} />
        ) : (
          <>
            <output className="help">{outcome.saved && `Saved as ${savedAs}`}</output>
            <Button variant="primary" onClick={save}>
              Save
            </Button>
          </>
        )}
      </footer>
    </>
  );
}
