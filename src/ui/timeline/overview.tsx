/** What stands above every view: the trace, and what it needs. */
import { traceNeed } from '../../state/needs.ts';
import { useTarget } from '../../state/target.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { needInWords } from '../capacity/words.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { QuestionBanner } from '../doubts/question.tsx';
import { usePalette } from '../theme.ts';
import './timeline.css';

export function Overview() {
  const trace = useWorkspace((workspace) => workspace.trace);
  const need = traceNeed.useStore(({ results }) => results.only?.value);
  const [asked, palette] = [useTarget(), usePalette()];
  if (!trace?.analysis) return null;
  const { envelope } = trace.analysis;
  return (
    <section className="top-strip" aria-label="Overview">
      <div className="timeline">
        <Sparkline label="The trace" values={envelope.mean} band={envelope} colour={palette.trace} />
      </div>
      <p className="summary-line">
        <b>{trace.name}</b>
        {asked && typeof need === 'number' && ` · needs ${needInWords(need, asked)}`}
      </p>
      <QuestionBanner />
    </section>
  );
}
