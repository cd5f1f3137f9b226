/** The two remedies that the Burstiness view offers for a trace that is not stationary. */
import { significant } from '../core/numeric/grid.ts';
import type { SampleOptions } from '../core/trace/sample.ts';
import { runJob } from './jobs/pool.ts';
import { report } from './notices.ts';
import { loadTrace, sampleRef } from './traces.ts';
import { useWorkspace, type Analysis, type OpenTrace } from './workspace.ts';

async function narrow(
  change: (trace: OpenTrace, analysis: Analysis) => SampleOptions | Promise<SampleOptions>,
): Promise<void> {
  const { trace } = useWorkspace.getState();
  if (!trace?.analysis) return;
  const { slot } = trace.analysis.summary.quantity;
  // A slot that was chosen automatically must not change with the window.
  const pinned = slot !== null && {
    slot: trace.choice.slot ?? significant(slot / (trace.choice.sum ?? 1), 12),
  };
  try {
    await loadTrace({
      ...trace,
      choice: { ...trace.choice, ...pinned, ...(await change(trace, trace.analysis)) },
    });
  } catch (error) {
    report(error);
  }
}

export function sumOverCycle(period: number): Promise<void> {
  return narrow(({ choice }) => ({ sum: period * (choice.sum ?? 1) }));
}

/** Narrows the window to a stretch of the present values. */
export function keepStretch(stretch: [number, number]): Promise<void> {
  return narrow((trace, analysis) =>
    runJob('stretch', 'Choosing the window', (tasks) => tasks.windowOf(sampleRef(trace, analysis), stretch)),
  );
}
