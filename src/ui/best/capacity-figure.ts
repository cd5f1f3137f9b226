import { unitOf } from '../../core/base/amounts.ts';
import { formatPercent } from '../../core/base/format.ts';
import { familyOf } from '../../core/models/registry.ts';
import type { RankedModel } from '../../core/ranking/score-model.ts';
import type { Figure } from '../chart/figure.ts';
import { lineOf, traceLine } from '../chart/lines.ts';
import type { Palette } from '../theme.ts';

export const RANKING_HELP =
  "Capacity error is how far a model's required capacity lies from the trace's, on average, at buffers, loss targets and seeds that it was not tuned on. Of two equals, the simpler comes first. Fit grades a typical path by its worst figure among mean, variance, correlation and capacity.";

/** The first three of a ranking beside the trace, at the stricter of the judged loss targets. */
export function capacityFigure(entries: RankedModel[], palette: Palette): Figure {
  const curve = entries[0]?.curve;
  const [work, rate] = (['work', 'perSlot'] as const).map((kind) =>
    curve ? unitOf(kind, curve.traffic) : { name: '', factor: 1 },
  );
  const x = curve?.buffers.map((buffer) => buffer * work.factor) ?? [];
  const placed = (needs: number[] = []) => ({ x, y: needs.map((need) => need * rate.factor) });
  const models = entries
    .slice(0, 3)
    .map((entry, i) =>
      lineOf(familyOf(entry.family).label, palette.models[7 - i], placed(entry.curve?.model)),
    );
  return {
    title: 'Capacity against buffer',
    help: `What the trace and the first three models need${curve ? `, for a loss of ${formatPercent(curve.loss)}` : ''}.`,
    x: { title: `buffer (${work.name})`, log: true },
    y: { title: `capacity (${rate.name})`, log: false },
    lines: curve ? [traceLine(palette, placed(curve.trace)), ...models] : [],
    empty: entries.length > 0 ? 'The trace has negative values, which cannot be queued.' : 'No results yet.',
  };
}
