/** What the latest periods needed, to draw a plan after. */
import type { Demand } from './demand.ts';

/** Enough to see the pattern that the plan continues. */
const HORIZONS_SHOWN = 5;
const MOST_PERIODS = 1500;

/** Oldest first. `start` is negative, in seconds after the trace's end; `needed` is null where that is unknown. */
export function pastPeriods(demand: Demand, horizon: number, every: number | null) {
  const { timeline } = demand;
  const { duration } = timeline;
  const length = every ?? horizon;
  const count = Math.min(
    MOST_PERIODS,
    Math.floor(Math.min(duration, HORIZONS_SHOWN * horizon) / length + 1e-9),
  );
  return Array.from({ length: count }, (_, i) => {
    const [from, to] = [count - i, count - i - 1].map((ago) =>
      timeline.snap(Math.max(0, duration - ago * length)),
    );
    const status = timeline.status(from, to);
    const needed = status === 'open' ? demand.need(from, to) : status === 'closed' ? 0 : null;
    return { start: from - duration, time: timeline.text(from), needed };
  });
}
