/** The conclusion with which each tab opens, in words that need no theory. */
import { countOf, formatDuration, formatNumber, formatPercent } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import { sayLength } from '../../core/measure/burstiness/verdict.ts';
import type { Memory } from '../../core/measure/memory/memory.ts';
import { levelMoves } from '../../core/measure/stationarity/stationarity.ts';
import type { TraceMeasures } from '../../state/burstiness.ts';

export interface Finding {
  headline: string;
  detail: string;
}

const times = (ratio: number) => `${formatNumber(ratio, ratio < 2 ? 3 : 2)} times`;

export function peaksFinding({ sections, verdict }: TraceMeasures): Finding {
  const { peakToMean } = sections.distribution;
  if (!isGiven(peakToMean))
    return { headline: 'Its peaks cannot be set against a mean rate', detail: verdict.level };
  const { x, y } = peakToMean;
  const span = (slots: number) =>
    sayLength(slots, { of: 'values', unit: '', slot: sections.correlation.idcSlot });
  const last = x.length - 1;
  const averaged = last > 0 ? ` Averaged over ${span(x[last])}, the peak is ${times(y[last])} the mean.` : '';
  return {
    headline: `The busiest ${span(x[0]).replace(/^1 slot$/, 'slot')} brings ${times(y[0])} the mean`,
    detail: `${verdict.grade ? `It is ${verdict.grade}. ` : ''}${verdict.variation}${averaged}`,
  };
}

const MEMORY_HEADLINES: Record<Memory, string> = {
  none: 'a busy moment says little about the next',
  short: 'its swings are short, and even out over longer times',
  long: 'it swings on every time scale',
  unclear: 'the trace does not tell how long its swings last',
};

export function scalesFinding({ sections: { stationarity }, verdict }: TraceMeasures): Finding {
  const found = isGiven(stationarity) ? stationarity : null;
  const apart = [found?.cycles.length && 'cycles', found && levelMoves(found) && 'changes of level'].filter(
    Boolean,
  );
  const clause = MEMORY_HEADLINES[verdict.memory];
  return {
    headline:
      apart.length > 0
        ? `Apart from its ${apart.join(' and ')}, ${clause}`
        : clause[0].toUpperCase() + clause.slice(1),
    detail: verdict.scales,
  };
}

export function burstsFinding({ sections: { bursts }, quantity }: TraceMeasures): Finding {
  if (!isGiven(bursts))
    return { headline: 'Bursts cannot be measured', detail: `That is because ${bursts.reason}.` };
  const gaps = quantity.of === 'gaps';
  const rate = `${formatNumber(1 / bursts.maig)} ${gaps ? 'arrivals a second' : describeQuantity(quantity)}`;
  const meaning = `A burst is a stretch above ${rate}.`;
  const { found } = bursts;
  if (!isGiven(found))
    return { headline: 'No bursts were found', detail: `${meaning} Here ${found.reason}.` };
  const { figures, shares, couples } = found;
  const time = (length: number) => (gaps ? formatDuration(length) : sayLength(length, quantity));
  return {
    headline: `On average a burst lasts ${time(figures.L.mean)}, and one starts every ${time(figures.L.mean + figures.I.mean)}`,
    detail: `${meaning} With ${countOf(couples, 'burst')}, ${formatPercent(shares.cells)} of the traffic comes in ${formatPercent(shares.time)} of the time.`,
  };
}

export function steadinessFinding({ sections: { stationarity }, verdict, quantity }: TraceMeasures): Finding {
  const detail = verdict.stationarity;
  if (!isGiven(stationarity)) return { headline: 'The trace does not tell whether it is steady', detail };
  const [cycle] = stationarity.cycles;
  const repeats = cycle ? `it repeats every ${sayLength(cycle.clockPeriod ?? cycle.period, quantity)}` : '';
  if (stationarity.steady)
    return {
      headline: repeats ? `Steady, except that ${repeats}` : 'Steady from start to end',
      detail,
    };
  const why = levelMoves(stationarity) ? 'its level moves' : 'its two halves differ';
  return { headline: `Not steady: ${why}${repeats && `, and ${repeats}`}`, detail };
}
