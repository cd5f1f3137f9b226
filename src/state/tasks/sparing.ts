import type { Progress } from '../../core/progress.ts';

/** Each report is a message to the page, so only whole percents are passed on. */
export function sparing(progress: Progress): Progress {
  let last = 0;
  return (fraction) => {
    if (Math.abs(fraction - last) >= 0.01) progress((last = fraction));
  };
}
