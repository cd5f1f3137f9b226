/** The one click that gives TES a histogram for each phase of the trace's cycle. */
import { countOf, formatNumber } from '../../core/base/format.ts';
import type { Quantity } from '../../core/base/quantity.ts';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import { VIDEO_CYCLE } from '../../core/measure/stationarity/cycles.ts';
import { compositeMoments, type Composite } from '../../core/models/engines/cycles/composite.ts';
import type { Tes } from '../../core/models/families/histogram/tes/schema.ts';
import { fitJob, followCycle, useTraceCycle } from '../../state/fits.ts';
import { useJobs } from '../../state/jobs/job-list.ts';
import { Checkbox } from '../controls/checkbox.tsx';
import { HelpLink } from '../help/help-link.tsx';

function cycleInWords(period: number, name: string | undefined, { of, slot }: Quantity): string {
  if (name && name !== VIDEO_CYCLE) return name;
  const noun = name ? 'frames' : slot === null || of === 'sizes' ? 'values' : 'slots';
  return `${formatNumber(period, 5)} ${noun}`;
}

/** A bar for the mean of each phase. */
function Phases({ cycle }: { cycle: Composite }) {
  const { means } = compositeMoments(cycle);
  const [least, most] = [Math.min(0, ...means), Math.max(...means)];
  const gap = cycle.phases.length <= 32 ? 0.25 : 0;
  const bars = cycle.phases.map(
    (kind, i) => `M${i} 1V${(most - means[kind]) / (most - least || 1)}h${1 - gap}V1z`,
  );
  return (
    <svg role="img" viewBox={`0 0 ${cycle.phases.length} 1`} preserveAspectRatio="none">
      <title>{`The mean in each phase of the cycle, from ${countOf(cycle.marginals.length, 'histogram')}`}</title>
      <path d={bars.join('')} />
    </svg>
  );
}

export function FollowCycle({ model, hasTrace }: { model: WorkspaceModel; hasTrace: boolean }) {
  const found = useTraceCycle();
  const fitting = useJobs(({ jobs }) => jobs.some(({ key }) => key === fitJob(model.id)));
  const { cycle } = model.params as Tes;
  const period = cycle?.period ?? found?.period;
  if (period === undefined) return null;
  const name = found?.period === period ? found.name : undefined;
  return (
    <div className="follow-cycle" aria-busy={fitting}>
      <Checkbox
        label={`Follow the cycle of ${cycleInWords(period, name, model.quantity)}`}
        value={cycle !== undefined}
        disabled={!hasTrace}
        onChange={(wanted) => void followCycle(model, wanted)}
      />
      <HelpLink topic="guide#following-a-cycle" label="Following a cycle" />
      {cycle && <Phases cycle={cycle} />}
    </div>
  );
}
