import { useMemo } from 'react';
import { formatNumber, formatPercent } from '../../core/base/format.ts';
import { describeQuantity, stepName } from '../../core/base/quantity.ts';
import { isGiven, type OrReason } from '../../core/measure/burstiness/traffic-forms.ts';
import { sayLength } from '../../core/measure/burstiness/verdict.ts';
import type { Stationarity as Found } from '../../core/measure/stationarity/stationarity.ts';
import type { ReferenceMeasures } from '../../state/burstiness.ts';
import { keepStretch, sumOverCycle } from '../../state/narrowing.ts';
import { Chart } from '../chart/chart.tsx';
import { TRACE_WIDTH } from '../chart/lines.ts';
import { Button } from '../controls/button.tsx';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import { More } from './more.tsx';
import { lengthAxis, overlay, useSectionSeries, withGuide } from './section-series.ts';

const TOPIC = 'measures#stationarity';

export function Stationarity({ reference }: { reference: ReferenceMeasures }) {
  const series = useSectionSeries('stationarity', reference);
  const { quantity, sections, modelId } = reference;
  const own = sections.stationarity;
  const [level, profile] = useMemo(() => {
    const axis = (title: string) => lengthAxis(title, quantity.slot, `${stepName(quantity)}s`, false);
    const x = axis('time');
    const y = { title: describeQuantity(quantity), log: false };
    const window = isGiven(own) ? own.window : null;
    const help = `Local averages${isGiven(own) && own.cycles.length > 0 ? ', with the cycle taken out' : ''}. The dashed line is the level that was found${window ? ', and the steadiest stretch is shaded' : ''}.`;
    const spans = window ? [window.map((at) => at * x.factor) as [number, number]] : [];
    const frame = { title: 'Level', help, topic: TOPIC, x, y, spans };
    const blocks = overlay(series, (result) => (isGiven(result) ? result.blocks : result), frame);
    const thin = {
      ...blocks,
      lines: blocks.lines.map((line, i) => ({
        ...line,
        width: i === 0 || line.width === TRACE_WIDTH ? 1.5 : 0.6,
      })),
    };
    const phases = (result: OrReason<Found>) =>
      isGiven(result) ? (result.profile ?? { reason: 'no cycle was found' }) : result;
    return [
      withGuide(thin, 'Level', series[0]?.colour, isGiven(own) ? own.level : own),
      overlay(series, phases, {
        title: 'Cycle',
        topic: TOPIC,
        help: 'The mean at each place in the longest cycle; a model with no cycle is flat.',
        x: axis('place in the cycle'),
        y,
      }),
    ];
  }, [series, own, quantity]);

  const row = (label: string, show: (found: Found) => string): Row<OrReason<Found>> => ({
    label,
    cell: (result) => cellOf(result, show),
  });
  const rows = [
    row('Trend', ({ trend }) =>
      trend ? `${formatNumber(trend.from)} to ${formatNumber(trend.to)}` : 'none',
    ),
    row(
      'Level shifts',
      ({ shifts }) => shifts.map(({ at }) => `at ${sayLength(at, quantity)}`).join(', ') || 'none',
    ),
    row('Wanders', ({ wanders }) => (wanders ? 'yes' : 'no')),
    row("Halves' needs differ by", ({ halves }) => {
      if (!halves) return 'cannot be queued';
      return halves.difference === null ? 'one is empty' : formatPercent(halves.difference);
    }),
    row(
      'Cycles',
      ({ cycles }) =>
        cycles
          .map(({ period, share }) => `${sayLength(period, quantity)} (${formatPercent(share)})`)
          .join(', ') || 'none',
    ),
  ];
  const offers = modelId === null && isGiven(own) ? own : null;
  const window = offers?.window;
  const repeats = profile.lines.length > 0;
  return (
    <>
      <div className="offers">
        {window && (
          <Button onClick={() => void keepStretch(window)}>
            Use only {sayLength(window[0], quantity)} to {sayLength(window[1], quantity)}
          </Button>
        )}
        {quantity.of !== 'gaps' &&
          offers?.cycles.map(({ period: open, clockPeriod: period = open, name }) => (
            <Button
              key={period}

              title={name}
              onClick={() => void sumOverCycle(Math.round(period))}
            >
              Sum over each {sayLength(Math.round(period), quantity)}
            </Button>
          ))}
      </div>
      <div className="section-grid two">
        <Chart figure={level} className={repeats ? undefined : 'full'} />
        {repeats && <Chart figure={profile} />}
      </div>
      <More title="the findings, for each trace and model">
        <FigureTable
          title="Findings"
          help="A change counts only if it stands out from the traffic's own long swings."
          series={series}
          rows={rows}
        />
      </More>
    </>
  );
}
