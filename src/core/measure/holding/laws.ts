import type { BurstinessSettings } from '../burstiness/settings.ts';

/** A holding time that passes through phases in order, entering at any and leaving after any. */
export interface Phases {
  /** The mean time in each phase. */
  means: number[];
  /** The probability of starting in each. */
  start: number[];
  /** The probability of going on to the next phase rather than leaving. */
  onward: number[];
}

/** An Erlang time of three phases has a third of an exponential's variance. */
export const DEFAULT_PHASES = 3;
/** The squared coefficient of variation (SCV), variance / mean²: here twice an exponential's deviation. */
export const DEFAULT_SCV = 4;

/** The phases of a law with this mean; null for a deterministic time. */
export function phasesOf(settings: BurstinessSettings, mean: number): Phases | null {
  const { holding = 'exponential', phases = DEFAULT_PHASES, scv = DEFAULT_SCV } = settings;
  switch (holding) {
    case 'deterministic':
      return null;
    case 'exponential':
      return { means: [mean], start: [1], onward: [0] };
    case 'erlang': {
      const means = Array.from({ length: phases }, () => mean / phases);
      const start = means.map((_, i) => Number(i === 0));
      return { means, start, onward: means.map((_, i) => Number(i < phases - 1)) };
    }
    case 'hyperexponential': {
      // Balanced means: each branch carries half of the load.
      const p = (1 + Math.sqrt((scv - 1) / (scv + 1))) / 2;
      return { means: [mean / (2 * p), mean / (2 * (1 - p))], start: [p, 1 - p], onward: [0, 0] };
    }
    case 'coxian': {
      // A first phase of a quarter of the mean, which most leave; the second is set by the two moments.
      const second = (mean * (2 * scv + 1)) / 3;
      return { means: [mean / 4, second], start: [1, 0], onward: [(0.75 * mean) / second, 0] };
    }
  }
}
