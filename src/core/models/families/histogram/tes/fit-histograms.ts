/** TES's histograms, taken from the trace: that of all its values, and those of a cycle's phases. */
import { countOf, formatNumber } from '../../../../base/format.ts';
import { InputError } from '../../../../base/input-error.ts';
import type { Measured } from '../../../../measure/measures.ts';
import { findCycles, type Cycle } from '../../../../measure/stationarity/cycles.ts';
import { fitComposite } from '../../../engines/cycles/fit-composite.ts';
import { fitMarginal } from '../../../engines/marginal/fit-marginal.ts';
import { DEFAULT_CELLS } from '../../../engines/marginal/marginal.ts';
import type { FitOptions } from '../../../family.ts';
import type { Tes } from './schema.ts';

/** A cycle that explains less of the variance than this hardly shows in the autocorrelation. */
const STRONG_SHARE = 0.1;
/** A shorter cycle is taken where it explains this much of what a longer one does: each phase then has more values. */
const NEARLY_ALL = 0.9;

/** The cycle that TES should follow, if the trace has any. Gaps have none: a cycle follows the clock. */
export function mainCycle(data: Measured): Cycle | undefined {
  const cycles = data.quantity.of === 'gaps' ? [] : findCycles(data);
  const most = Math.max(...cycles.map(({ share }) => share));
  return cycles.findLast(({ share }) => share >= NEARLY_ALL * most);
}

/** The main cycle, if TES without it would be unlike the trace. */
export function strongCycle(data: Measured): Cycle | undefined {
  const cycle = mainCycle(data);
  return cycle && cycle.share >= STRONG_SHARE ? cycle : undefined;
}

function periodFor(data: Measured, asked: FitOptions['cycle'], current: Tes | undefined): number | undefined {
  if (asked === 'none') return undefined;
  if (asked === 'strong') return strongCycle(data)?.period;
  const period = asked ?? current?.cycle?.period;
  if (period !== undefined && data.quantity.of === 'gaps')
    throw new InputError('A cycle follows the clock, so it needs slots or frames, not gaps.');
  if (period !== 'auto') return period;
  const found = mainCycle(data);
  if (!found)
    throw new InputError(
      'The trace shows no cycle that repeats at least four times. Give its length, or fit without one.',
    );
  return found.period;
}

export function fitHistograms(
  data: Measured,
  { cycle }: FitOptions,
  current: Tes | undefined,
): Pick<Tes, 'marginal' | 'cycle'> {
  const resolution = current?.marginal.resolution ?? DEFAULT_CELLS;
  const period = periodFor(data, cycle, current);
  const marginal = fitMarginal(data, resolution);
  if (period === undefined) return { marginal };
  try {
    return { marginal, cycle: fitComposite(data, period, resolution) };
  } catch (error) {
    // Nobody asked for this cycle, so hours that the monitor never saw are no reason to refuse the fit.
    if (cycle === 'strong' && error instanceof InputError) return { marginal };
    throw error;
  }
}

/** The end of a fit's label, such as ", 3 histograms in a cycle of 12". */
export const cycleInLabel = ({ cycle }: Pick<Tes, 'cycle'>) =>
  cycle
    ? `, ${countOf(cycle.marginals.length, 'histogram')} in a cycle of ${formatNumber(cycle.period, 5)}`
    : '';
