import { countOf, formatNumber } from '../../core/base/format.ts';
import { describeQuantity, isSlotted } from '../../core/base/quantity.ts';
import {
  changeReading,
  closeCorrection,
  confirmReading,
  LARGE_FILE_BYTES,
  TRIAL_JOB,
  useCorrection,
  useTrial,
  type Correction,
} from '../../state/correction.ts';
import { useJob } from '../../state/jobs/job-list.ts';
import { TRACE_JOB } from '../../state/traces.ts';
import type { Analysis, TraceFile } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { ChoiceFields } from '../rail/choice-fields.tsx';
import { describeSource, Notes } from '../rail/source.tsx';
import { usePalette } from '../theme.ts';
import { FileFields } from './file-fields.tsx';
import { PreviewTable } from './preview-table.tsx';
import './import.css';

/** Shows how a file is read and what comes of it, and lets the user change every guess. */
export function ReadingDialog() {
  const correction = useCorrection((state) => state.correction);
  return correction && <Form key={correction.trace.id} {...correction} />;
}

function Form({ trace, preview }: Correction) {
  const analysis = useTrial(({ results }) => results.only);
  const problem = useTrial(({ problems }) => problems.only);
  const [loading, trying] = [useJob(TRACE_JOB), useJob(TRIAL_JOB)];
  const job = loading ?? trying;
  const large = trace.file.size > LARGE_FILE_BYTES;

  const setOptions = (options: TraceFile['options']) => {
    // What to model depends on what the rows are.
    const sameRows = (['as', 'entry', 'part'] as const).every((key) => options[key] === trace.options[key]);
    changeReading(() => ({ options, choice: sameRows ? trace.choice : {} }));
  };
  const slot = trace.choice.slot ?? ((!trace.choice.sum && analysis?.summary.quantity.slot) || undefined);
  const choice = { unit: analysis?.source.unit, ...trace.choice, slot };

  return (
    <Dialog wide title={`Reading ${trace.name}`} onClose={closeCorrection}>
      <PreviewTable preview={preview} />
      <div className="two-columns">
        <fieldset>
          <legend>The file</legend>
          <FileFields
            preview={preview}
            options={trace.options}
            failed={Boolean(problem)}
            onChange={setOptions}
          />
        </fieldset>
        <fieldset>
          <legend>What to model</legend>
          <ChoiceFields
            plan={preview.plan}
            choice={choice}
            onChange={(change) => {
              changeReading((latest) => ({ choice: { ...latest.choice, ...change } }));
              return null;
            }}
          />
        </fieldset>
      </div>
      {analysis && <Result analysis={analysis} />}
      <Alert text={problem} />
      {large && trace.choice.slot === undefined && (
        <p className="callout">
          This file has {formatNumber(trace.file.size / 1e6)} MB. Give a slot, and it is binned as it is read,
          in little memory.
        </p>
      )}
      <footer>
        {job && <JobBar job={job} />}
        <Button onClick={closeCorrection}>Keep my current work</Button>
        <Button variant="primary" onClick={() => void confirmReading()}>
          Read it this way
        </Button>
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
