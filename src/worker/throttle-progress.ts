import type { Progress } from '../core/base/progress.ts';

/** Each report is a message to the page, so only whole percents are passed on. */
export function throttleProgress(progress: Progress): Progress {
  let last = 0;
  return (fraction) => {
    if (Math.abs(fraction - last) >= 0.01) progress((last = fraction));
  };
}
