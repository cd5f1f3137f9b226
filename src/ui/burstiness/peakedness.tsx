import { useMemo } from 'react';
import { formatFixed } from '../../core/base/format.ts';
import { BURSTINESS_INPUTS } from '../../core/measure/burstiness/inputs.ts';
import type { PeakednessCurves, Simulated } from '../../core/measure/burstiness/peakedness-curves.ts';
import { isGiven, type OrReason, type Plot } from '../../core/measure/burstiness/traffic-forms.ts';
import { editSettings, type Settings } from '../../state/burstiness.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { dotsOf } from '../chart/lines.ts';
import { InputControl } from '../controls/input-control.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import {
  boundTo,
  lengthAxis,
  overlay,
  placedOn,
  reasonOf,
  useSectionSeries,
  withGuide,
  type SectionFigure,
  type SectionProps,
} from './section-series.ts';

const ROWS: Row<PeakednessCurves>[] = [
  { label: 'Held for one slot', cell: ({ geometric }) => cellOf(geometric, ({ y }) => y[0]) },
  {
    label: 'Held for the longest time',
    cell: ({ geometric }) => cellOf(geometric, ({ y }) => y[y.length - 1]),
  },
  {
    label: 'Slope over the last tenfold',
    cell: ({ slope }) => cellOf(slope, ({ value }) => formatFixed(value, 2)),
  },
  { label: 'Hurst parameter from that', cell: ({ slope }) => cellOf(slope, ({ h }) => formatFixed(h, 2)) },
];

const topic = 'measures#peakedness';

function figuresOf(
  series: DrawnSeries<PeakednessCurves>[],
  own: PeakednessCurves,
  { holding }: Settings,
  linear: boolean,
): Figure[] {
  const slots = lengthAxis('mean holding time', own.slot, 'slots', !linear);
  const seconds = lengthAxis('mean holding time', 1, 's', !linear);
  const y = { title: 'peakedness', log: !linear };
  const draw = (curve: 'slots' | 'arrivals' | 'modified' | 'geometric', title: string, help: string) =>
    overlay(series, (curves) => curves[curve], {
      title,
      help,
      topic,
      x: curve === 'arrivals' ? seconds : slots,
      y,
    });
  const colour = series[0]?.colour ?? '';
  const withRuns = (figure: SectionFigure, runs?: OrReason<Simulated>): Figure => {
    if (holding || !runs || !isGiven(runs)) return figure;
    return {
      ...figure,
      lines: [...figure.lines, dotsOf('Simulated servers', colour, placedOn(figure.x, runs), 2)],
    };
  };

  const timed = isGiven(own.arrivals);
  const other = (curves: PeakednessCurves): OrReason<Plot> =>
    isGiven(curves.arrivals) === timed ? curves.other : { reason: 'it is not in the same kind of time' };
  const change = overlay(series, other, {
    title: 'Change of holding time',
    topic,
    help: `${BURSTINESS_INPUTS.holding.labels[holding ?? 'deterministic']}; dashed: predicted from exponential times.`,
    x: timed ? seconds : slots,
    y,
  });
  const inSlots = draw(
    'slots',
    'Peakedness in slots',
    'Each arrival holds a server for a time. This is the variance over the mean of those busy; Poisson counts give 1.',
  );
  const inTime = draw(
    'arrivals',
    'Peakedness of single arrivals',
    "The same from each arrival's own time, whatever its size.",
  );
  const link = draw(
    'geometric',
    'Peakedness from dispersion',
    'With geometric holding times; dashed: worked out from how sums vary.',
  );
  return [
    withRuns(inSlots, own.simulated?.slots),
    withRuns(inTime, own.simulated?.arrivals),
    draw('modified', 'Peakedness of batches', "All of a slot's arrivals share one holding time."),
    withGuide(link, 'From dispersion', colour, own.fromIdc),
    withGuide(change, 'Predicted', colour, own.changed),
  ];
}

function agreement(runs: OrReason<Simulated>): string {
  if (!isGiven(runs)) return `The servers cannot be simulated: ${reasonOf(runs)}.`;
  const errors = runs.y
    .map((z, i) => Math.abs(z / runs.filter[i] - 1))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const percent = (error = 0) => `${formatFixed(100 * error, 1)}%`;
  return `One simulated pass lies within ${percent(errors.at(-1))} of the exact value over the same stretch, and typically within ${percent(errors[errors.length >> 1])}.`;
}

export function Peakedness({ reference, settings }: SectionProps) {
  const series = useSectionSeries('peakedness', reference);
  const own = reference.sections.peakedness;
  const linear = useWorkspace(({ document }) => document.view.linearPeakedness ?? false);
  const figures = useMemo(() => figuresOf(series, own, settings, linear), [series, own, settings, linear]);
  const { holding = 'exponential', phases, scv, simulate } = settings;
  const runs =
    own.simulated &&
    (isGiven(own.simulated.slots) || !isGiven(own.arrivals) ? own.simulated.slots : own.simulated.arrivals);
  return (
    <>
      <div className="toolbar">
        <InputControl
          layout="tool"
          {...boundTo('holding', holding)}
          onChange={(law) => editSettings({ holding: law === 'exponential' ? undefined : law })}
        />
        {holding === 'erlang' && <InputControl layout="tool" {...boundTo('phases', phases)} />}
        {(holding === 'hyperexponential' || holding === 'coxian') && (
          <InputControl layout="tool" {...boundTo('scv', scv)} />
        )}
        {holding === 'exponential' && <InputControl {...boundTo('simulate', simulate)} />}
        <span className="spacer" />
        <Segmented
          label="Axes"
          value={linear ? 'linear' : 'log'}
          options={[
            { value: 'log', label: 'log-log' },
            { value: 'linear', label: 'linear' },
          ]}
          onChange={(axes) => editView({ linearPeakedness: axes === 'linear' })}
        />
      </div>
      <div className="section-grid">
        {figures.slice(0, 2).map((figure) => (
          <Chart key={figure.title} figure={figure} />
        ))}
        <FigureTable
          title="Does it level off?"
          help="With geometric holding times. A curve that levels off has slope 0; one that keeps rising on log-log axes is a sign of long memory."
          series={series}
          rows={ROWS}
        >
          {runs && holding === 'exponential' && <p>{agreement(runs)}</p>}
        </FigureTable>
        {figures.slice(2).map((figure) => (
          <Chart key={figure.title} figure={figure} />
        ))}
      </div>
    </>
  );
}
