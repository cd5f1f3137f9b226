/** The six cell sources of Sole et al. The paper withholds their parameters, so these are read from its tables 2 and 3. */
import { formatNumber } from '../../../base/format.ts';
import { twoStateMoves } from '../../../numeric/matrix.ts';

/** `rate` is the nominal cells a slot. L and I are the lengths of a burst and a silence, and Aa and As their intensities. */
const TABLED = [
  { name: 'alpha', label: 'Long bursts (α)', rate: 0.0048, L: 1005, I: 3300, Aa: 0.0169, As: 0.000794 },
  { name: 'beta', label: 'Short bursts (β)', rate: 0.0048, L: 438, I: 1547, Aa: 0.0133, As: 0.00162 },
  { name: 'gamma', label: 'Medium bursts (γ)', rate: 0.0048, L: 795, I: 2500, Aa: 0.0163, As: 0.00103 },
  { name: 'alpha-fast', label: 'α, faster', rate: 0.015, L: 320, I: 1100, Aa: 0.0539, As: 0.00332 },
  { name: 'beta-fast', label: 'β, faster', rate: 0.015, L: 122, I: 475, Aa: 0.043, As: 0.00595 },
  { name: 'gamma-fast', label: 'γ, faster', rate: 0.015, L: 240, I: 780, Aa: 0.0513, As: 0.00405 },
];

/** Two states that last L and I slots, with the intensities Aa and As scaled together to the nominal rate. */
export const SOLE_PRESETS = TABLED.map(({ name, label, rate, L, I, Aa, As }) => {
  const scale = (rate * (L + I)) / (L * Aa + I * As);
  return {
    id: `sole-${name}`,
    label,
    more: 'the cell sources of Solé et al.',
    help: `${rate} cells a slot: busy for ${formatNumber(L)} slots on average, and then ${formatNumber(Aa / As, 2)} times quieter for ${formatNumber(I)}.`,
    apply: () => ({
      law: 'fixed' as const,
      states: [Aa, As].map((intensity) => ({ chance: scale * intensity, size: 1 })),
      moves: twoStateMoves(1 / L, 1 / I),
    }),
  };
});
