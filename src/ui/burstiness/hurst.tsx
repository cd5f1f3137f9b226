import { useMemo, useState } from 'react';
import { formatFixed } from '../../core/base/format.ts';
import { stepName } from '../../core/base/quantity.ts';
import type { SelfSimilarity as Result } from '../../core/measure/burstiness/self-similarity.ts';
import { HURST_METHODS, type HurstMethod } from '../../core/measure/burstiness/settings.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import { sayLength } from '../../core/measure/burstiness/verdict.ts';
import type { ScaleRange } from '../../core/measure/hurst/estimate.ts';
import { estimateOver, HURST_NAMES, RESCALED_RANGE_CAVEAT } from '../../core/measure/hurst/estimators.ts';
import { significant } from '../../core/numeric/grid.ts';
import { editSettings } from '../../state/burstiness.ts';
import { Chart } from '../chart/chart.tsx';
import { RangeBrush } from '../chart/range-brush.tsx';
import { Button } from '../controls/button.tsx';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { lengthAxis, overlay, seriesLine, type SectionProps } from './section-series.ts';

const TEXTS: Record<HurstMethod, { help: string; x: string; y: string }> = {
  variance: { help: 'The slope is 2H − 2.', x: 'block', y: 'variance of means' },
  rescaledRange: {
    help: `The slope is H, but it ${RESCALED_RANGE_CAVEAT}.`,
    x: 'block',
    y: 'rescaled range',
  },
  periodogram: { help: 'The slope at long periods is 2H − 1.', x: 'period', y: 'power' },
  whittle: {
    help: 'Fits the spectrum of ideal long-memory noise to the whole of this one.',
    x: 'period',
    y: 'power',
  },
  wavelet: { help: 'The slope is 2H − 1; a straight trend has no effect.', x: 'scale', y: 'energy' },
};

const ROWS: Row<Result>[] = HURST_METHODS.map((method) => ({
  label: HURST_NAMES[method],
  cell: ({ estimates }) =>
    cellOf(estimates[method], ({ h, high }) => (
      <>
        {formatFixed(h, 2)}
        <small>±{formatFixed(high - h, 2)}</small>
      </>
    )),
}));

interface EstimatorProps extends Omit<SectionProps, 'section'> {
  method: HurstMethod;
  series: DrawnSeries<Result>[];
}

function Estimator({ method, series, reference, settings }: EstimatorProps) {
  const { quantity, extent, matched } = reference;
  const axis = useMemo(
    (): [number, number] => [
      method === 'variance' ? 1 : method === 'rescaledRange' ? 4 : 2,
      extent.values / (method === 'variance' ? 5 : method === 'rescaledRange' ? 2 : 1),
    ],
    [method, extent],
  );
  const range = settings.ranges?.[method] ?? matched.ranges?.[method];
  // The scales under the pointer, until the settings have others.
  const [held, hold] = useState<{ range: ScaleRange; over: string; lifted: boolean } | null>(null);
  if (held && held.over !== String(range)) hold(null);
  const scales = held?.range ?? settings.ranges?.[method];
  const moving = held?.lifted === false;
  const figure = useMemo(() => {
    const { help, x: name, y } = TEXTS[method];
    const x = lengthAxis(name, quantity.slot, `${stepName(quantity)}s`);
    const ends: [number, number] = [axis[0] * x.factor, axis[1] * x.factor];
    const base = overlay(
      series,
      ({ estimates: { [method]: estimate } }) => (isGiven(estimate) ? estimate.points : estimate),
      {
        title: HURST_NAMES[method],
        help,
        topic: 'measures#hurst-parameter',
        x: { ...x, range: ends },
        y: { title: y, log: true },
      },
    );
    const laws = series.flatMap((drawn) => {
      const { statistics, estimates } = drawn.result;
      const estimate = scales && statistics ? estimateOver(statistics, method, scales) : estimates[method];
      if (!isGiven(estimate) || base.lines.length === 0) return [];
      const note = `H = ${formatFixed(estimate.h, 2)}`;
      return [{ ...seriesLine(drawn, estimate.line, x), key: `${drawn.key}law`, width: 1.6, note, moving }];
    });
    const points = base.lines.map((line) => ({
      ...line,
      width: 1.2,
      style: 'dots' as const,
      unlisted: true,
    }));
    return { ...base, lines: [...points, ...laws] };
  }, [method, series, quantity, axis, scales, moving]);
  const move = ([least, greatest]: ScaleRange) =>
    hold({ range: [significant(least, 4), significant(greatest, 4)], over: String(range), lifted: false });
  const commit = () => {
    if (!held || held.lifted) return;
    hold({ ...held, lifted: true });
    editSettings({ ranges: { ...settings.ranges, [method]: held.range } });
  };
  return (
    <Chart
      figure={figure}
      over={
        range &&
        extent.values >= 32 && (
          <RangeBrush
            label={`${HURST_NAMES[method]} range`}
            axis={axis}
            value={held?.range ?? range}
            onMove={move}
            say={(scale) => sayLength(scale, quantity)}
            onCommit={commit}
          />
        )
      }
    />
  );
}

export function Hurst({ series, reference, settings }: Omit<EstimatorProps, 'method'>) {
  const { warnings } = reference.sections.selfSimilarity;
  return (
    <>
      {warnings.length > 0 && <p className="callout">{warnings.join(' ')}</p>}
      <div className="section-grid short">
        <FigureTable
          title="Hurst parameter"
          help={`H, estimated in five ways: 0.5 is no long memory, and near 1 very long. With 95% intervals; models are simulated. The rescaled range ${RESCALED_RANGE_CAVEAT}. Drag a chart's handles to choose its scales.`}
          series={series}
          rows={ROWS}
        >
          {settings.ranges && (
            <Button onClick={() => editSettings({ ranges: undefined })}>Reset the scales</Button>
          )}
        </FigureTable>
        {HURST_METHODS.map((method) => (
          <Estimator key={method} method={method} series={series} reference={reference} settings={settings} />
        ))}
      </div>
    </>
  );
}
