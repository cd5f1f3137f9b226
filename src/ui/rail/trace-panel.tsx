import { Settings2, X } from 'lucide-react';
import { describeQuantity, isSlotted } from '../../core/base/quantity.ts';
import type { Summary } from '../../core/measure/summary.ts';
import type { SampleOptions } from '../../core/trace/sample.ts';
import { useCorrection } from '../../state/correction.ts';
import { explain } from '../../state/notices.ts';
import { closeTrace, loadTrace, rereadTrace, useRereading } from '../../state/traces.ts';
import { useWorkspace, type Analysis, type OpenTrace } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Button, IconButton } from '../controls/button.tsx';
import { pickFiles } from '../shell/file-input.tsx';
import { usePalette } from '../theme.ts';
import { ChoiceFields } from './choice-fields.tsx';
import { Facts } from './facts.tsx';
import { Notes, SourceFacts } from './source.tsx';

export function TracePanel() {
  const trace = useWorkspace((workspace) => workspace.trace);
  const summary = useWorkspace(({ document }) => document.summary);
  const analysis = trace?.analysis;
  return (
    <section className="panel trace-panel" aria-label="Trace">
      <header>
        <h2>Trace</h2>
        {trace?.synthetic && <span className="badge">synthetic</span>}
        {analysis && (
          <IconButton
            icon={Settings2}
            label="Correct how the file is read"
            onClick={() =>
              useCorrection.setState({ correction: { trace, preview: analysis.preview, problem: null } })
            }
          />
        )}
        {(trace ?? summary) && <IconButton icon={X} label="Close the trace" onClick={closeTrace} />}
      </header>
      {trace && (
        <p className="trace-name" title={trace.files.map(({ name }) => name).join('\n')}>
          {trace.name}
        </p>
      )}
      {trace && analysis && <Details key={trace.id} trace={trace} analysis={analysis} />}
      {trace && !analysis && <Unread />}
      {!trace && summary && (
        <>
          <p className="help">
            Summary curves from a link, in {describeQuantity(summary.quantity)}. The trace itself is not here.
          </p>
          <SummaryFacts summary={summary} />
        </>
      )}
      {!trace && !summary && (
        <button type="button" className="drop-hint" onClick={pickFiles}>
          Drop, paste or <u>choose a file</u>
          <small>It never leaves this machine.</small>
        </button>
      )}
    </section>
  );
}

function SummaryFacts({ summary: { count, mean, variance, max, quantity } }: { summary: Summary }) {
  return (
    <Facts
      facts={{
        [isSlotted(quantity) ? 'slots' : 'values']: count,
        mean,
        'std dev': Math.sqrt(variance),
        peak: max,
      }}
    />
  );
}

function Unread() {
  const reading = useRereading(({ pending }) => pending);
  return (
    <Button disabled={reading} onClick={rereadTrace}>
      {reading ? 'Reading…' : 'Read it now'}
    </Button>
  );
}

function Details({ trace, analysis }: { trace: OpenTrace; analysis: Analysis }) {
  const { source, preview, summary, envelope } = analysis;
  const { of, slot, unit } = summary.quantity;
  const palette = usePalette();
  const notes = [...source.notes, ...analysis.notes];
  const choose = (change: SampleOptions) =>
    loadTrace({ ...trace, choice: { ...trace.choice, ...change } }).then(() => null, explain);
  return (
    <>
      <SourceFacts trace={{ ...trace, analysis }} />
      <Sparkline
        label="The whole trace: its local mean and range"
        values={envelope.mean}
        band={envelope}
        colour={palette.trace}
      />
      <SummaryFacts summary={summary} />
      <ChoiceFields
        plan={preview.plan}
        choice={{
          ...trace.choice,
          of: of === 'values' ? trace.choice.of : of,
          slot: slot === null ? undefined : slot / (trace.choice.sum ?? 1),
          unit,
        }}
        onChange={choose}
      />
      <Notes notes={notes} />
    </>
  );
}
