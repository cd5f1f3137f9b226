import { countOf, formatNumber } from '../../core/base/format.ts';
import { describeQuantity, isSlotted } from '../../core/base/quantity.ts';
import { FILE_INPUTS } from '../../core/read/inputs.ts';
import type { ReadTrace } from '../../state/assumed.ts';
import {
  changeReading,
  closeCorrection,
  confirmReading,
  LARGE_FILE_BYTES,
  TRIAL_JOB,
  useTrial,
  withOptions,
  type Correction,
} from '../../state/correction.ts';
import { useJob } from '../../state/jobs/job-list.ts';
import { TRACE_JOB } from '../../state/traces.ts';
import { bytesOf, type Analysis } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Alert } from '../controls/alert.tsx';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { JobBar } from '../controls/job-bar.tsx';
import { Question } from '../doubts/question.tsx';
import { ChoiceFields } from '../rail/choice-fields.tsx';
import { OtherNotes, SourceFacts, Warnings } from '../rail/source.tsx';
import { usePalette } from '../theme.ts';
import { FileFields } from './file-fields.tsx';
import { PreviewTable } from './preview-table.tsx';
import './import.css';

const hasHoles = ({ leftOut }: Analysis) => leftOut.unknown + leftOut.closed > 0;

/** Shows how a file is read and what comes of it, and lets the user change every guess. */
export default function ReadingDialog({ trace, preview }: Correction) {
  const analysis = useTrial(({ results }) => results.only);
  const problem = useTrial(({ problems }) => problems.only);
  const [loading, trying] = [useJob(TRACE_JOB), useJob(TRIAL_JOB)];
  const job = loading ?? trying;
  const large = bytesOf(trace) > LARGE_FILE_BYTES;

  const slot = trace.choice.slot ?? ((!trace.choice.sum && analysis?.summary.quantity.slot) || undefined);
  const choice = { unit: analysis?.source.unit, ...trace.choice, slot };

  return (
    <Dialog wide title={`Reading ${trace.name}`} onClose={closeCorrection}>
      <PreviewTable preview={preview} />
      {analysis && <Question place="dialog" trace={{ ...trace, analysis }} />}
      <div className="two-columns">
        <fieldset>
          <legend>The file</legend>
          <FileFields
            preview={preview}
            options={trace.options}
            failed={Boolean(problem)}
            holes={Boolean(problem?.includes(FILE_INPUTS.missing.label) || (analysis && hasHoles(analysis)))}
            dated={Boolean(analysis?.source.clock.start)}
            joined={trace.files.length > 1}
            onChange={(options) => changeReading((latest) => withOptions(latest, options))}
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
      {analysis && <Result trace={{ ...trace, analysis }} />}
      {large && trace.choice.slot === undefined && (
        <p className="callout">
          {trace.files.length > 1 ? 'These files have' : 'This file has'} {formatNumber(bytesOf(trace) / 1e6)}{' '}
          MB. Give a slot, and it is binned as it is read, in little memory.
        </p>
      )}
      <footer>
        <Alert text={problem} />
        {job && <JobBar job={job} />}
        <Button onClick={closeCorrection}>Keep my current work</Button>
        <Button variant="primary" onClick={() => void confirmReading()}>
          Read it this way
        </Button>
      </footer>
    </Dialog>
  );
}

function Result({ trace }: { trace: ReadTrace }) {
  const { source, summary, envelope, notes } = trace.analysis;
  const { count, mean, quantity } = summary;
  return (
    <section className="import-result" aria-label="Result">
      <SourceFacts trace={trace} />
      <p>
        That gives {countOf(count, isSlotted(quantity) ? 'slot' : 'value')} with a mean of{' '}
        {formatNumber(mean, 4)} ({describeQuantity(quantity)}).
      </p>
      <Sparkline
        label="The trace as it would be read"
        values={envelope.mean}
        band={envelope}
        colour={usePalette().trace}
      />
      <Warnings notes={[...source.notes, ...notes]} />
      <OtherNotes notes={[...source.notes, ...notes]} />
    </section>
  );
}
