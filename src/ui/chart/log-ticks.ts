import { roundStep } from '../../core/numeric/grid.ts';

const SUFFIXES = ['', 'k', 'M', 'G', 'T'];
/** Below this many decades (a factor of 5), ticks at 1, 2 and 5 would be too few, so they are evenly spaced. */
const LINEAR_DECADES = 0.7;
/** About the most labelled decades that fit on a small chart. */
const MOST_TICKS = 5.5;

/** Short enough for a narrow margin: 0.01, 20k, and powers of ten beyond. */
function tickText(value: number): string {
  const [lead, power] = value.toExponential(5).split('e').map(Number);
  if (power < -3 || power >= 15)
    return `${lead === 1 ? '' : `${lead}×`}10<sup>${String(power).replace('-', '−')}</sup>`;
  const group = Math.max(0, Math.floor(power / 3));
  return `${Number((value / 1000 ** group).toPrecision(6))}${SUFFIXES[group]}`;
}

/**
 * A handful of ticks for a logarithmic axis. Plotly's own label every minor tick, which overlap on a small chart.
 *
 * The axis spans log10(most / least) decades. The more it spans, the fewer ticks each decade gets: 1, 2 and 5, then
 * 1 and 3, then 1 alone, and then only every second or third power of ten. Ticks may lie beyond the ends, where
 * Plotly leaves them out.
 *
 * @example logTicks(1, 100).tickvals // [1, 3, 10, 30, 100, 300, 1000, 3000]
 */
export function logTicks(least: number, most: number): { tickvals: number[]; ticktext: string[] } {
  const decades = Math.log10(most / least);
  const tickvals: number[] = [];
  if (decades < LINEAR_DECADES) {
    const step = roundStep(Math.max(most - least, most / 1000) / 4);
    for (let k = Math.max(1, Math.floor(least / step)); k <= Math.ceil(most / step); k++)
      tickvals.push(k * step);
  } else {
    const leads = decades < 1.8 ? [1, 2, 5] : decades < 2.6 ? [1, 3] : [1];
    const every = Math.ceil(decades / MOST_TICKS);
    for (
      let power = every * Math.floor(Math.log10(least) / every);
      power <= Math.log10(most) + 1;
      power += every
    ) {
      tickvals.push(...leads.map((lead) => Number(`${lead}e${power}`)));
    }
  }
  return { tickvals, ticktext: tickvals.map(tickText) };
}
