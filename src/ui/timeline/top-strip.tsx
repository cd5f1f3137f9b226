/** What stands above every view: the timeline, the headline, and any question about the file. */
import { useEffect } from 'react';
import { doubtsAbout } from '../../state/assumed.ts';
import { askedAboutCompared, useCompared } from '../../state/compared.ts';
import { followTimeline, useOutline } from '../../state/timeline.ts';
import { selectedModel, useWorkspace, type OpenTrace } from '../../state/workspace.ts';
import { Question } from '../doubts/question.tsx';
import { ModelHeadline, TraceHeadline } from './headline.tsx';
import { Timeline } from './timeline.tsx';
import { Tools } from './tools.tsx';
import { usePicture } from './use-picture.ts';
import './timeline.css';

function OfTrace({ trace }: { trace: OpenTrace }) {
  const { results, problems, pending } = useOutline();
  const picture = usePicture(results.only);
  const compared = useCompared(askedAboutCompared);
  const { analysis } = trace;
  return (
    <>
      <section className="timeline" aria-label="Timeline" aria-busy={pending}>
        {picture && <Timeline picture={picture} />}
        {problems.only && <p className="help">The trace cannot be drawn. {problems.only}</p>}
      </section>
      <div className="under-timeline">
        <TraceHeadline trace={trace} picture={picture} />
        {picture && <Tools picture={picture} />}
      </div>
      {analysis && <Question place="workspace" trace={{ ...trace, analysis }} />}
      {/* One question at a time, and the main trace's first. */}
      {compared && analysis && doubtsAbout(trace, analysis.source).length === 0 && (
        <Question key={compared.id} place="compared" trace={compared} />
      )}
    </>
  );
}

/** With no trace the timeline folds away, and the headline speaks of the selected model. */
export function TopStrip() {
  useEffect(followTimeline, []);
  const trace = useWorkspace((workspace) => workspace.trace);
  const model = useWorkspace((workspace) => (workspace.trace ? undefined : selectedModel(workspace)));
  if (!trace && !model) return null;
  return (
    <div className="top-strip">
      {trace && <OfTrace key={trace.id} trace={trace} />}
      {model && <ModelHeadline model={model} />}
    </div>
  );
}
