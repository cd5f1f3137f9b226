import { cumulative, locate, type Random } from '../../../../numeric/random.ts';
import { quantileFunction } from '../../../engines/marginal/marginal.ts';
import type { Fill } from '../../../family.ts';
import type { Tes } from './schema.ts';

/**
 * A random walk on the unit circle, reflected at odd steps for TES-, then stitched and passed through the
 * inverse marginal (Jagerman et al., equations 5 to 8).
 */
export function tesGenerator({ sign, stitching, steps, marginal }: Tes, random: Random): Fill {
  const quantile = quantileFunction(marginal);
  const ends = cumulative(steps.map(({ weight }) => weight));
  const alternates = sign === '-';
  let walk = random();
  // TES- is periodic in the parity of the step, so a stationary start draws the parity too.
  let odd = random() < 0.5;
  return (block) => {
    for (let i = 0; i < block.length; i++) {
      const u = alternates && odd ? 1 - walk : walk;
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
