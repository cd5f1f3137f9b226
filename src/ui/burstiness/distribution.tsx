import { useMemo } from 'react';
import { formatNumber } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import type { FirstOrder } from '../../core/measure/burstiness/first-order.ts';
import { isGiven, type OrReason } from '../../core/measure/burstiness/traffic-forms.ts';
import { editView } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { guideLine, lineOf } from '../chart/lines.ts';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { usePalette } from '../theme.ts';
import { More } from './more.tsx';
import { Peakedness } from './peakedness.tsx';
import {
  lengthAxis,
  overlay,
  seriesLine,
  useSectionSeries,
  withGuide,
  type SectionProps,
} from './section-series.ts';

function quantileAt({ quantiles: { x, y } }: FirstOrder, p: number): OrReason<{ value: number }> {
  return x.includes(p)
    ? { value: y[x.indexOf(p)] }
    : { reason: `it needs at least ${formatNumber(1 / (1 - p))} values` };
}

const TOPIC = 'measures#first-and-second-order';

const ROWS: Row<FirstOrder>[] = [
  { label: 'Mean', cell: ({ mean }) => formatNumber(mean, 4) },
  { label: 'Variance', cell: ({ variance }) => formatNumber(variance, 4) },
  { label: 'Variance / mean²', cell: ({ scv }) => cellOf(scv, ({ value }) => value) },
  { label: 'Skewness', cell: ({ skewness }) => cellOf(skewness, ({ value }) => value) },
  { label: 'Peak over mean', cell: ({ peakToMean }) => cellOf(peakToMean, ({ y }) => y[0]) },
  ...[0.5, 0.9, 0.99, 0.999].map((p) => ({
    label: p === 0.5 ? 'Median' : `${formatNumber(100 * p, 4)}th percentile`,
    cell: (result: FirstOrder) => cellOf(quantileAt(result, p), ({ value }) => value),
  })),
];

/** Everyone's quantiles against the first series', or an exponential's of the same mean if it is alone. */
function quantilePlot([first, ...others]: DrawnSeries<FirstOrder>[], what: string, colour: string): Figure {
  const figure = {
    title: 'Percentile against percentile',
    topic: TOPIC,
    help: 'On the dashed line the percentiles agree; above it, large values are larger.',
    y: { title: others.length > 0 ? 'the others' : 'exponential', log: false },
  };
  if (!first) return { ...figure, x: { title: what, log: false }, lines: [] };
  const { x: levels, y: own } = first.result.quantiles;
  const paired = ({ x, y }: FirstOrder['quantiles']) => {
    const shared = levels.filter((p) => x.includes(p));
    return { x: shared.map((p) => own[levels.indexOf(p)]), y: shared.map((p) => y[x.indexOf(p)]) };
  };
  const lines = others.map((drawn) => ({
    ...seriesLine(drawn, paired(drawn.result.quantiles)),
    style: 'dots' as const,
  }));
  const { mean } = first.result;
  const exponential = lineOf(
    'Exponential',
    colour,
    { x: own, y: levels.map((p) => -mean * Math.log(1 - p)) },
    1.2,
  );
  const ends = [own[0], own[own.length - 1]];
  const diagonal = { ...guideLine(first.name, first.colour, { x: ends, y: ends }), key: 'diagonal' };
  return {
    ...figure,
    x: { title: `${first.name}: ${what}`, log: false },
    lines: [diagonal, ...lines, ...(own[0] >= 0 && lines.length === 0 ? [exponential] : [])],
  };
}

export function Distribution(props: SectionProps) {
  const { reference, section } = props;
  const series = useSectionSeries('distribution', reference);
  const palette = usePalette();
  const [peakFigure, tailFigure, quantiles] = useMemo(() => {
    const what = describeQuantity(reference.quantity);
    const peaks = overlay(series, ({ peakToMean }) => peakToMean, {
      title: 'Peak against averaging time',
      topic: TOPIC,
      help: 'The busiest window over the average one; a slow fall means that averaging helps little.',
      x: lengthAxis('averaged over', reference.sections.correlation.idcSlot),
      y: { title: 'peak / mean', log: true },
    });
    const own = reference.sections.distribution.peakToMean;
    const ends = isGiven(own) ? [own.x[0], own.x[own.x.length - 1]] : [];
    return [
      withGuide(peaks, 'Constant rate', palette.text, { x: ends, y: [1, 1] }),
      overlay(series, ({ tail }) => tail, {
        title: 'How rare large values are',
        topic: TOPIC,
        help: 'A cliff means a ceiling. A straight slope means that still larger values will come.',
        x: { title: what, log: true },
        y: { title: 'share above', log: true },
      }),
      quantilePlot(series, what, palette.text),
    ];
  }, [series, reference, palette]);
  return (
    <>
      <div className="section-grid two">
        <Chart figure={peakFigure} />
        <Chart figure={tailFigure} />
      </div>
      <More title="mean, spread and percentiles">
        <div className="section-grid two">
          <FigureTable
            title="Mean, spread and percentiles"
            help={`In ${describeQuantity(reference.quantity)}. A model's path is as long as the trace, up to 250,000 values.`}
            series={series}
            rows={ROWS}
          />
          <Chart figure={quantiles} />
        </div>
      </More>
      <More
        title="burstiness as a pool of servers feels it (peakedness)"
        open={section === 'peakedness'}
        onToggle={(open) => editView({ section: open ? 'peakedness' : 'distribution' })}
      >
        <Peakedness {...props} />
      </More>
    </>
  );
}
