import { useMemo } from 'react';
import { editView } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { LagsField } from '../fit/lags-field.tsx';
import { usePalette } from '../theme.ts';
import { correlationFigures } from './correlation.ts';
import { FiveScales } from './five-scales.tsx';
import { Hurst } from './hurst.tsx';
import { More } from './more.tsx';
import { useSectionSeries, type SectionProps } from './section-series.ts';

export function TimeScales(props: SectionProps) {
  const { reference, settings, section } = props;
  const scales = useSectionSeries('selfSimilarity', reference);
  const series = useSectionSeries('correlation', reference);
  const palette = usePalette();
  const { variances, acf, further } = useMemo(
    () => correlationFigures(series, reference, palette.text),
    [series, reference, palette],
  );
  return (
    <>
      <FiveScales series={scales} />
      <div className="section-grid two short">
        <Chart figure={variances} />
        <Chart figure={acf}>
          <LagsField />
        </Chart>
      </div>
      <More title="the Hurst parameter, a number for long memory" startsOpen={settings.ranges !== undefined}>
        <Hurst {...props} series={scales} />
      </More>
      <More
        title="spectrum, dispersion and other correlations"
        open={section === 'correlation'}
        onToggle={(open) => editView({ section: open ? 'correlation' : 'selfSimilarity' })}
      >
        <div className="section-grid short">
          {further.map((figure) => (
            <Chart key={figure.title} figure={figure} />
          ))}
        </div>
      </More>
    </>
  );
}
