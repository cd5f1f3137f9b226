import { useMemo } from 'react';
import { BURSTINESS_INPUTS } from '../../core/measure/burstiness/inputs.ts';
import type { PeakednessCurves, Simulated } from '../../core/measure/burstiness/peakedness-curves.ts';
import { isGiven, type OrReason, type Plot } from '../../core/measure/burstiness/traffic-forms.ts';
import { editSettings, type ReferenceMeasures, type Settings } from '../../state/burstiness.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import type { Figure } from '../chart/figure.ts';
import { InputControl } from '../controls/input-control.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import type { DrawnSeries } from '../sheets/series.ts';
import { boundTo, lengthAxis, overlay, reasonOf, useSectionSeries, withGuides } from './section-series.ts';

const ROWS: Row<PeakednessCurves>[] = [
  {
    key: 'first',
    label: 'At one slot (the IDC)',
    cell: ({ geometric }) => cellOf(geometric, ({ y }) => y[0]),
  },
  {
    key: 'last',
    label: 'At the longest time',
    cell: ({ geometric }) => cellOf(geometric, ({ y }) => y[y.length - 1]),
  },
  {
    key: 'slope',
    label: 'Slope, last decade',
    cell: ({ slope }) => cellOf(slope, ({ value }) => value.toFixed(2)),
  },
  { key: 'h', label: 'H from that slope', cell: ({ slope }) => cellOf(slope, ({ h }) => h.toFixed(2)) },
];

function figuresOf(
  series: DrawnSeries<PeakednessCurves>[],
  own: PeakednessCurves,
  { holding }: Settings,
  linear: boolean,
): Figure[] {
  const slots = lengthAxis('mean holding time', own.slot, 'slots', !linear);
  const seconds = { x: { title: 'mean holding time (s)', log: !linear }, factor: 1 };
  const draw = (
    title: string,
    help: string,
    { x, factor }: typeof slots,
    pick: (curves: PeakednessCurves) => OrReason<Plot>,
  ) => overlay(series, pick, { title, help, x, y: { title: 'peakedness', log: !linear } }, factor);
  const colour = series[0]?.colour ?? '';
  const guide = (name: string, plot: OrReason<Plot>, factor: number) =>
    isGiven(plot) ? [{ key: 'guide', name, colour, x: plot.x.map((at) => at * factor), y: plot.y }] : [];
  const withRuns = (figure: Figure, runs: OrReason<Simulated> | undefined, factor: number): Figure => ({
    ...figure,
    lines: [
      ...figure.lines,
      ...guide('Simulated servers', runs ?? { reason: '' }, factor).map((line) => ({
        ...line,
        width: 2,
        style: 'dots' as const,
      })),
    ],
  });

  const timed = isGiven(own.arrivals);
  const changedAxis = timed ? seconds : slots;
  const change = draw(
    'Change of holding time',
    `${BURSTINESS_INPUTS.holding.labels[holding ?? 'deterministic']}; dashed: predicted from exponential times.`,
    changedAxis,
    (curves) =>
      isGiven(curves.arrivals) === timed ? curves.other : { reason: 'it is not in the same kind of time' },
  );
  return [
    withRuns(
      draw(
        'In slots',
        'Variance over mean of the busy servers; Poisson counts give 1.',
        slots,
        (curves) => curves.slots,
      ),
      holding ? undefined : own.simulated?.slots,
      slots.factor,
    ),
    withRuns(
      draw(
        'In continuous time',
        "The same from each arrival's own time, whatever its size.",
        seconds,
        ({ arrivals }) => arrivals,
      ),
      holding ? undefined : own.simulated?.arrivals,
      1,
    ),
    draw(
      'Modified peakedness',
      "All of a slot's arrivals share one holding time.",
      slots,
      ({ modified }) => modified,
    ),
    withGuides(
      draw(
        'Link to the IDC',
        'Geometric times; dashed: computed from the IDC.',
        slots,
        ({ geometric }) => geometric,
      ),
      ...guide('From the IDC', own.fromIdc, slots.factor),
    ),
    withGuides(change, ...guide('Predicted', own.changed, changedAxis.factor)),
  ];
}

function agreement(runs: OrReason<Simulated>): string {
  if (!isGiven(runs)) return `The servers cannot be simulated: ${reasonOf(runs)}.`;
  const errors = runs.y
    .map((z, i) => Math.abs(z / runs.filter[i] - 1))
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const percent = (error = 0) => `${(100 * error).toFixed(1)}%`;
  return `One simulated pass lies within ${percent(errors.at(-1))} of the exact filter over the same stretch, and typically within ${percent(errors[errors.length >> 1])}.`;
}

export function Peakedness({ reference, settings }: { reference: ReferenceMeasures; settings: Settings }) {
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
          title="Long-range dependence"
          help="With geometric holding times. A curve that levels off has slope 0; one that keeps rising on log-log axes is a sign of long-range dependence."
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
