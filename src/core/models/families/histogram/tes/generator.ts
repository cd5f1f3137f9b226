import { cumulative, locate, type Random } from '../../../../numeric/random.ts';
import { phaseAt, startingTime } from '../../../engines/cycles/profile.ts';
import { quantileFunction } from '../../../engines/marginal/marginal.ts';
import type { Fill } from '../../../family.ts';
import type { Tes } from './schema.ts';

/** The inverse marginal of each value in turn: with a cycle, that of the next phase at every call. */
function quantilesInTurn({ marginal, cycle }: Tes, random: Random): (u: number) => number {
  if (!cycle) return quantileFunction(marginal);
  const { period, phases, marginals } = cycle;
  const byKind = marginals.map(quantileFunction);
  let time = startingTime(period, random);
  return (u) => byKind[phases[phaseAt(time++, period, phases.length)]](u);
}

/**
 * A random walk on the unit circle, reflected at odd steps for TES-, then stitched and passed through the
 * inverse marginal (Jagerman et al., equations 5 to 8).
 */
export function tesGenerator(params: Tes, random: Random, phases = random): Fill {
  const { sign, stitching, steps, noise = 0, jitter = 0 } = params;
  const scatters = params.noise !== undefined || params.jitter !== undefined;
  const ends = cumulative(steps.map(({ weight }) => weight));
  const alternates = sign === '-';
  let walk = random();
  // TES- is periodic in the parity of the step, so a stationary start draws the parity too.
  let odd = random() < 0.5;
  const quantile = quantilesInTurn(params, phases);
  return (block) => {
    for (let i = 0; i < block.length; i++) {
      let u = alternates && odd ? 1 - walk : walk;
      if (scatters) {
        // One draw serves both, and is made even where they are 0, so that an edit of either keeps the walk.
        const chance = random();
        u = chance < noise ? chance / noise : u + jitter * ((chance - noise) / (1 - noise) - 0.5);
        u -= Math.floor(u);
      }
      block[i] = quantile(u < stitching || stitching === 1 ? u / stitching : (1 - u) / (1 - stitching));
      // One draw picks the step and the place in it, so that a small edit changes the path only a little.
      const draw = random();
      const step = locate(ends, draw);
      const start = step > 0 ? ends[step - 1] : 0;
      const { left, right } = steps[step];
      walk += left + ((right - left) * (draw - start)) / (ends[step] - start);
      walk -= Math.floor(walk);
      odd = !odd;
    }
  };
}
