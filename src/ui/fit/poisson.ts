/** Where traffic with no bursts lies on each chart, as a reference that stays put while a model moves. */
import { isSlotted, type Quantity } from '../../core/base/quantity.ts';
import type { Curve, CurveId } from '../../core/measure/measures.ts';
import { isCurve, type Summary } from '../../core/measure/summary.ts';

export type Reference = { label: string } & ({ level: number } | { curve: Curve });

/**
 * Poisson traffic has no correlation and a spectrum of 1. For counts and gaps, its peakedness and dispersion are 1 too.
 *
 * Amounts such as bytes are compared with Poisson arrivals of the size s = variance / mean, which gives one slot the
 * trace's variance. Their dispersion is s, and their peakedness at a mean holding time of 1/μ slots is
 *
 *   z = (s + 1 − μ) / (2 − μ)
 *
 * Null where Poisson has no one place: in a histogram, for the sizes of arrivals, and for amounts with no trace.
 */
export function poissonOn(id: CurveId, quantity: Quantity, summary: Summary | null): Reference | null {
  if (id === 'histogram') return null;
  const isTraffic = quantity.of !== 'sizes' && (summary?.min ?? 0) >= 0;
  if (id === 'acf' || id === 'spectrum')
    return { label: isTraffic ? 'Poisson' : 'independent', level: id === 'acf' ? 0 : 1 };
  if (quantity.of === 'count' || quantity.of === 'gaps') return { label: 'Poisson', level: 1 };

  const own = summary?.curves[id];
  if (!summary || !isCurve(own) || !isSlotted(quantity)) return null;
  const size = summary.variance / summary.mean;
  const label = 'Poisson, same variance';
  if (id === 'dispersion') return { label, level: size };
  return { label, curve: { x: own.x, y: own.x.map((slots) => (size + 1 - 1 / slots) / (2 - 1 / slots)) } };
}
