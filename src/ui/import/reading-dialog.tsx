import { useEffect, useState } from 'react';
import { countOf, formatNumber } from '../../core/base/format.ts';
import { describeQuantity, isSlotted } from '../../core/base/quantity.ts';
import { explain } from '../../state/notices.ts';
import {
  LARGE_FILE_BYTES,
  loadTrace,
  previewOf,
  TRACE_JOB,
  tryTrace,
  useCorrection,
  type Correction,
} from '../../state/traces.ts';
import { cancelJobs, useJobs } from '../../state/jobs/pool.ts';
import type { Analysis, TraceFile } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { ChoiceFields } from '../rail/choice-fields.tsx';
import { describeSource, Notes } from '../rail/source.tsx';
import { usePalette } from '../theme.ts';
import { FileFields } from './file-fields.tsx';
import './import.css';
import { PreviewTable } from './preview-table.tsx';

/** Shows how a file is read and what comes of it, and lets the user change every guess. */
export function ReadingDialog() {
  const correction = useCorrection((state) => state.correction);
  return correction && <Form key={correction.trace.id} {...correction} />;
}

function close(): void {
  cancelJobs(({ key }) => key === TRACE_JOB);
  useCorrection.setState({ correction: null });
}

function Form(start: Correction) {
  const [trace, setTrace] = useState(start.trace);
  const [preview, setPreview] = useState(start.preview);
  const [outcome, setOutcome] = useState<Analysis | string | null>(start.problem);
  const job = useJobs(({ jobs }) => jobs.find(({ key }) => key === TRACE_JOB));
  const large = trace.file.size > LARGE_FILE_BYTES;

  useEffect(() => {
    if (trace === start.trace && start.problem) return undefined;
    let wanted = true;
    const look = async () => {
      const first = await previewOf(trace);
      if (wanted) setPreview(first);
      const analysis = large || !wanted ? null : await tryTrace(trace);
      if (!wanted) return;
      setOutcome(analysis);
      if (analysis) setPreview(analysis.preview);
    };
    look().catch((error: unknown) => wanted && setOutcome(explain(error)));
    return () => {
      wanted = false;
    };
  }, [trace, start.trace, start.problem, large]);

  const setOptions = (options: TraceFile['options']) => {
    // What to model depends on what the rows are.
    const sameRows = (['as', 'entry', 'part'] as const).every((key) => options[key] === trace.options[key]);
    setTrace({ ...trace, options, choice: sameRows ? trace.choice : {} });
  };
  const analysis = typeof outcome === 'object' ? outcome : null;
  const slot = trace.choice.slot ?? ((!trace.choice.sum && analysis?.summary.quantity.slot) || undefined);
  const choice = { unit: analysis?.source.unit, ...trace.choice, slot };

  return (
    <Dialog wide title={`Reading ${trace.name}`} onClose={close}>
      <PreviewTable preview={preview} />
      <div className="two-columns">
        <fieldset>
          <legend>The file</legend>
          <FileFields
            preview={preview}
            options={trace.options}
            failed={typeof outcome === 'string'}
            onChange={setOptions}
          />
        </fieldset>
        <fieldset>
          <legend>What to model</legend>
          <ChoiceFields
            plan={preview.plan}
            choice={choice}
            onChange={(change) => {
              setTrace((latest) => ({ ...latest, choice: { ...latest.choice, ...change } }));
              return null;
            }}
          />
        </fieldset>
      </div>
      {analysis && <Result analysis={analysis} />}
      {typeof outcome === 'string' && (
        <p role="alert" className="callout error">
          {outcome}
        </p>
      )}
      {large && trace.choice.slot === undefined && (
        <p className="callout">
          This file has {formatNumber(trace.file.size / 1e6)} MB. Give a slot, and it is binned as it is read,
          in little memory.
        </p>
      )}
      <footer>
        {job && <JobBar job={job} />}
        <button type="button" className="button" onClick={close}>
          Keep my current work
        </button>
        <button
          type="button"
          className="button primary"
          onClick={() => void loadTrace(trace).then(close, (error: unknown) => setOutcome(explain(error)))}
        >
          Read it this way
        </button>
      </footer>
    </Dialog>
  );
}

function Result({ analysis: { source, summary, envelope, notes } }: { analysis: Analysis }) {
  const { count, mean, quantity } = summary;
  const rate =
    quantity.slot && quantity.of !== 'count' ? `, or ${formatNumber(mean / quantity.slot)} a second` : '';
  return (
    <section className="import-result" aria-label="Result">
      <p>
        <b>{describeSource(source)}.</b> That gives {countOf(count, isSlotted(quantity) ? 'slot' : 'value')}{' '}
        with a mean of {formatNumber(mean, 4)} ({describeQuantity(quantity)}){rate}.
      </p>
      <Sparkline
        label="The trace as it would be read"
        values={envelope.mean}
        band={envelope}
        colour={usePalette().trace}
      />
      <Notes notes={[...source.notes, ...notes]} />
    </section>
  );
}
