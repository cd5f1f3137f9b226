import { Settings2 } from 'lucide-react';
import { rateInWords, readingFigures } from '../../api/reading-figures.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import { closeTrace, rereadTrace, useRereading } from '../../state/traces.ts';
import { useWorkspace, type OpenTrace } from '../../state/workspace.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { pickFiles } from '../shell/file-input.tsx';
import { usePalette } from '../theme.ts';
import { SummaryFacts } from './facts.tsx';
import { Warnings } from './source.tsx';
import { TraceRow } from './trace-row.tsx';
import { opensSettings, TraceSettings } from './trace-settings.tsx';

export function TracePanel() {
  const trace = useWorkspace((workspace) => workspace.trace);
  const summary = useWorkspace(({ document }) => document.summary);
  const row = { colour: usePalette().trace, closeLabel: 'Close the trace', onClose: closeTrace };
  const analysis = trace?.analysis;
  return (
    <section className="panel trace-panel" aria-label="Trace">
      <header>
        <h2>Trace</h2>
        {trace?.synthetic && <span className="badge">synthetic</span>}
      </header>
      {trace && (
        <TraceRow
          {...row}
          name={trace.name}
          title={trace.files.map(({ name }) => name).join('\n')}
          detail={meanInWords(trace)}
        >
          {analysis && <IconButton icon={Settings2} label="Trace settings" {...opensSettings('Quantity')} />}
        </TraceRow>
      )}
      {trace && analysis && <TraceSettings key={trace.id} trace={{ ...trace, analysis }} />}
      {analysis && <Warnings notes={[...analysis.source.notes, ...analysis.notes]} />}
      {trace && !analysis && <Unread />}
      {!trace && summary && (
        <>
          <TraceRow
            {...row}
            name="From a link"
            detail={`Summary curves, in ${describeQuantity(summary.quantity)}. The trace itself is not here.`}
          />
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

/** Of the whole file, whatever the window. */
function meanInWords({ analysis, choice }: OpenTrace): string {
  const rate = analysis && readingFigures(analysis.source, analysis.summary.quantity, choice.sum).rate;
  const windowed = choice.from !== undefined || choice.to !== undefined;
  return rate ? `${windowed ? 'whole file: ' : ''}mean ${rateInWords(rate)}` : '';
}

function Unread() {
  const reading = useRereading(({ pending }) => pending);
  return (
    <Button disabled={reading} onClick={rereadTrace}>
      {reading ? 'Reading…' : 'Read it now'}
    </Button>
  );
}
