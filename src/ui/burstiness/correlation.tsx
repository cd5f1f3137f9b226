import { useMemo } from 'react';
import { stepName, type Quantity } from '../../core/base/quantity.ts';
import { whiteNoiseBand } from '../../core/measure/autocorrelation.ts';
import type { SecondOrder } from '../../core/measure/burstiness/second-order.ts';
import { GAPS, isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import type { CurveId } from '../../core/measure/measures.ts';
import type { ReferenceMeasures } from '../../state/burstiness.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { chartText } from '../fit/charts.ts';
import { LagsField } from '../fit/lags-field.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { usePalette } from '../theme.ts';
import { lengthAxis, overlay, useSectionSeries, withGuide } from './section-series.ts';

function figuresOf(
  series: DrawnSeries<SecondOrder>[],
  { quantity, sections, extent }: ReferenceMeasures,
  guide: string,
): Figure[] {
  const asInFit = (id: CurveId, of: Quantity, pick: Parameters<typeof overlay<SecondOrder>>[1]) => {
    const { title, help, x, y } = chartText(id, of);
    return overlay(series, pick, { title, help, x, y });
  };
  const noise = whiteNoiseBand(extent.values);
  const band = { low: -noise, high: noise };
  const steps = `${stepName(quantity)}s`;
  const { varianceTime, idcSlot } = sections.correlation;
  const ends = isGiven(varianceTime) ? [1, varianceTime.x[varianceTime.x.length - 1]] : [];
  const variances = overlay(series, (result) => result.varianceTime, {
    title: 'Variance-time plot',
    help: 'A slower fall than the dashed line means memory.',
    x: lengthAxis('block', quantity.slot, steps),
    y: { title: 'relative variance', log: true },
  });
  const counted: Quantity = quantity.of === 'gaps' ? { of: 'count', unit: '', slot: idcSlot } : quantity;
  return [
    { ...asInFit('acf', quantity, ({ acf }) => acf), band },
    overlay(series, ({ pacf }) => pacf, {
      title: 'Partial autocorrelation',
      help: 'What each lag adds; it ends at p for an AR(p) process.',
      x: { title: `lag (${steps})`, log: false },
      y: { title: 'correlation', log: false },
      band,
    }),
    asInFit('spectrum', quantity, ({ spectrum }) => spectrum),
    withGuide(variances, 'Independent', guide, { x: ends, y: ends.map((n) => 1 / n) }),
    asInFit('dispersion', counted, ({ idc }) => idc),
    asInFit('dispersion', GAPS, ({ idi }) => idi),
    overlay(series, ({ rateCorrelation }) => rateCorrelation, {
      title: 'Rate correlation',
      help: 'The autocorrelations summed from lag 0. It is 1 with no correlation, levels off at the length of the memory, and keeps rising with long-range dependence.',
      x: { title: `lags summed (${steps})`, log: true },
      y: { title: 'sum', log: false },
    }),
  ];
}

export function Correlation({ reference }: { reference: ReferenceMeasures }) {
  const series = useSectionSeries('correlation', reference);
  const palette = usePalette();
  const figures = useMemo(() => figuresOf(series, reference, palette.text), [series, reference, palette]);
  return (
    <div className="section-grid short">
      {figures.map((figure, i) => (
        <Chart key={figure.title} figure={figure} className={i === figures.length - 1 ? 'full' : ''}>
          {i === 0 && <LagsField />}
        </Chart>
      ))}
    </div>
  );
}
