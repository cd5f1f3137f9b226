import { roundStep } from '../../core/numeric/grid.ts';

const SUFFIXES = ['', 'k', 'M', 'G', 'T'];

/** Short enough for a narrow margin: 0.01, 20k, and powers of ten beyond. */
function tickText(value: number): string {
  const [lead, power] = value.toExponential(5).split('e').map(Number);
  if (power < -3 || power >= 15)
    return `${lead === 1 ? '' : `${lead}×`}10<sup>${String(power).replace('-', '−')}</sup>`;
  const group = Math.max(0, Math.floor(power / 3));
  return `${Number((value / 1000 ** group).toPrecision(6))}${SUFFIXES[group]}`;
}

/** A handful of ticks for a logarithmic axis. Plotly's own label every minor tick, which overlap on a small chart. */
export function logTicks(least: number, most: number): { tickvals: number[]; ticktext: string[] } {
  const decades = Math.log10(most / least);
  const tickvals: number[] = [];
  if (decades < 0.7) {
    const step = roundStep(Math.max(most - least, most / 1000) / 4);
    for (let k = Math.max(1, Math.floor(least / step)); k <= Math.ceil(most / step); k++)
      tickvals.push(k * step);
  } else {
    const leads = decades < 1.8 ? [1, 2, 5] : decades < 2.6 ? [1, 3] : [1];
    const every = Math.ceil(decades / 5.5);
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
