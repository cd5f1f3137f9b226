import { stepName } from '../../core/base/quantity.ts';
import { whiteNoiseBand } from '../../core/measure/autocorrelation.ts';
import type { SecondOrder } from '../../core/measure/burstiness/second-order.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import type { ReferenceMeasures } from '../../state/burstiness.ts';
import { chartText } from '../fit/charts.ts';
import type { DrawnSeries } from '../sheets/series.ts';
import { lengthAxis, overlay, withGuide } from './section-series.ts';

const topic = 'measures#first-and-second-order';

/** How values that lie apart go together: the two charts that say most, and the further ones. */
export function correlationFigures(
  series: DrawnSeries<SecondOrder>[],
  { quantity, sections, extent }: ReferenceMeasures,
  guide: string,
) {
  const noise = whiteNoiseBand(extent.values);
  const band = { low: -noise, high: noise };
  const along = (title: string, log: boolean) =>
    lengthAxis(title, quantity.slot, `${stepName(quantity)}s`, log);
  const { varianceTime, idcSlot } = sections.correlation;
  const ends = isGiven(varianceTime) ? [1, varianceTime.x[varianceTime.x.length - 1]] : [];
  const variances = overlay(series, (result) => result.varianceTime, {
    title: 'What averaging leaves',
    help: 'The further above the dashed line, the less it helps to average, or to buffer.',
    topic,
    x: along('averaged over', true),
    y: { title: 'share of the variance', log: true },
  });
  const acf = overlay(series, (result) => result.acf, {
    title: 'Autocorrelation',
    help: 'How alike two moments are, by how far apart they lie. Inside the grey band it may be chance.',
    topic,
    x: along('apart by', false),
    y: { title: 'correlation', log: false },
    band,
  });
  const { title, help, x, y } = chartText('spectrum', quantity);
  const further = [
    overlay(series, ({ spectrum }) => spectrum, { title, help, topic, x, y }),
    overlay(series, ({ idc }) => idc, {
      title: 'Dispersion of amounts',
      help: 'How much the amount in a window varies. It rises while bursts last; Poisson counts give 1.',
      topic,
      x: lengthAxis('window', idcSlot),
      y: { title: 'variance / mean', log: true },
    }),
    overlay(series, ({ idi }) => idi, {
      title: 'Dispersion of gaps',
      help: 'How much the time for a run of arrivals varies. Poisson traffic gives 1.',
      topic,
      x: { title: 'run (arrivals)', log: true },
      y: { title: 'variance / Poisson’s', log: true },
    }),
    overlay(series, ({ pacf }) => pacf, {
      title: 'Partial autocorrelation',
      help: 'What a value this far back adds to a prediction from the values since.',
      topic,
      x: along('apart by', false),
      y: { title: 'correlation', log: false },
      band,
    }),
    overlay(series, ({ rateCorrelation }) => rateCorrelation, {
      title: 'Summed autocorrelation',
      help: 'It is 1 with no memory, levels off where the memory ends, and keeps rising with long memory.',
      topic,
      x: along('summed up to', true),
      y: { title: 'sum', log: false },
    }),
  ];
  return {
    variances: withGuide(variances, 'No memory', guide, { x: ends, y: ends.map((n) => 1 / n) }),
    acf,
    further,
  };
}
