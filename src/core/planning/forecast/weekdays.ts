/**
 * How each day of the week differs from the others, at each time of day. It is taken out before the rules look at the
 * history, so that those which go by the latest days do not give a Saturday a Friday's capacity.
 */
import { sum } from '../../numeric/matrix.ts';
import { middleMean } from './running.ts';

const WEEKS_USED = 6;

const known = (values: number[]) => values.filter((value) => !Number.isNaN(value));
const usualOf = (values: number[]) =>
  values.length > 0 ? middleMean(Float64Array.from(values).sort(), values.length) : NaN;

/**
 * The offset of each cell, for logarithms whose `day` and `week` are so many cells. A cell's own week has no part in
 * its offset, so that rehearsals on the history err as much as forecasts will. Offsets are shrunk by the factor
 *
 *   1 - (the variance that chance gives a mean over the weeks) / (the mean square of those means)
 *
 * which is near 1 where the weeks agree, and 0 where the weekdays differ only by chance.
 */
export function weekdayOffsets(
  logs: Float64Array,
  day: number,
  week: number | undefined,
): (cell: number) => number {
  const count = week && week % day === 0 ? Math.min(WEEKS_USED, Math.floor(logs.length / week)) : 0;
  if (!week || count < 2) return () => 0;
  const first = logs.length - count * week;
  const byPhase = Array.from({ length: week }, (): number[] => []);
  for (let start = first; start < logs.length; start += week) {
    for (let time = 0; time < day; time++) {
      const phases = Array.from({ length: week / day }, (_, weekday) => time + weekday * day);
      const usual = usualOf(known(phases.map((phase) => logs[start + phase])));
      for (const phase of phases) byPhase[phase].push(logs[start + phase] - usual);
    }
  }

  let [chance, seen] = [0, 0];
  for (const differences of byPhase.map(known)) {
    const { length } = differences;
    if (length < 2) continue;
    const mean = sum(differences) / length;
    chance += sum(differences.map((each) => (each - mean) ** 2)) / (length - 1) / length;
    seen += mean ** 2;
  }
  const kept = seen > chance ? 1 - chance / seen : 0;
  return (cell) => {
    const own = Math.floor((cell - first) / week);
    const others = byPhase[cell - first - own * week].filter((_, index) => index !== own);
    return kept * usualOf(known(others)) || 0;
  };
}
