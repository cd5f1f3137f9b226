import { useMemo } from 'react';
import { formatDuration, formatNumber } from '../../core/base/format.ts';
import { describeQuantity, type Quantity } from '../../core/base/quantity.ts';
import {
  BURST_FIGURES,
  type BurstAnalysis,
  type BurstFigure,
  type Bursts as Found,
} from '../../core/measure/burstiness/bursts.ts';
import { BURSTINESS_INPUTS } from '../../core/measure/burstiness/inputs.ts';
import { isGiven, type OrReason } from '../../core/measure/burstiness/traffic-forms.ts';
import { editSettings } from '../../state/burstiness.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { InputControl } from '../controls/input-control.tsx';
import { Select } from '../controls/select.tsx';
import { cellOf, FigureTable, type Row } from '../sheets/figure-table.tsx';
import {
  boundTo,
  lengthAxis,
  overlay,
  reasonOf,
  useSectionSeries,
  type SectionProps,
} from './section-series.ts';

const NAMES: Record<BurstFigure, string> = {
  L: 'burst length',
  I: 'silence length',
  Aa: 'intensity in bursts',
  As: 'intensity in silences',
  B: "burst's share of a couple",
  R: 'intensity of a couple',
  D: 'intensity that a unit meets',
  da: 'amount in a burst',
  ds: 'amount in a silence',
};

type Result = OrReason<BurstAnalysis>;
const foundIn = (result: Result): OrReason<Found> => (isGiven(result) ? result.found : result);

function unitOf(figure: BurstFigure, { of, unit }: Quantity): string {
  const time = of === 'gaps' ? 's' : 'slot';
  const amount = of === 'gaps' || of === 'count' ? 'arrivals' : unit || 'units';
  if (figure === 'L' || figure === 'I') return time === 's' ? time : 'slots';
  return figure === 'B' ? '0 to 1' : figure.startsWith('d') ? amount : `${amount}/${time}`;
}

function rowsOf(quantity: Quantity): { figures: Row<Result>[]; trains: Row<Result>[] } {
  const row = (label: string, show: (found: Found) => string | number): Row<Result> => ({
    label,
    cell: (result) => cellOf(foundIn(result), show),
  });
  const step = quantity.of === 'gaps' ? 1 : quantity.slot;
  const time = (length: number) =>
    step === null ? `${formatNumber(length)} slots` : formatDuration(length * step);
  const counted = quantity.of === 'gaps' || quantity.of === 'count';
  return {
    figures: [
      row('Burst-silence couples', ({ couples }) => couples),
      ...BURST_FIGURES.map((name) =>
        row(`${name}: ${NAMES[name]} (${unitOf(name, quantity)})`, ({ figures }) => figures[name].mean),
      ),
      row('Aa B + As (1 − B)', ({ derived }) => derived.rFromMeans),
      row('Aa − As', ({ derived }) => derived.intensityGap),
      row('L Aa − I As', ({ derived }) => derived.cellGap),
    ],
    trains: [
      row(counted ? 'Cars in a train' : 'Units in a train', ({ trains }) => trains.cars),
      row(counted ? 'Gap between cars' : 'Gap between units', ({ trains }) => time(trains.intercar)),
      row('Gap between trains', ({ trains }) => time(trains.intertrain)),
    ],
  };
}

export function Bursts({ reference, settings }: SectionProps) {
  const series = useSectionSeries('bursts', reference);
  const { quantity, sections } = reference;
  const own = sections.bursts;
  const gaps = quantity.of === 'gaps';
  const density = useWorkspace(({ document }) => document.view.burstDensity ?? 'L');

  const [timeline, densities] = useMemo(() => {
    const x = lengthAxis('time', gaps ? 1 : quantity.slot, 'slots', false);
    const found = foundIn(own);
    const log = isGiven(found) && found.figures[density].density.log;
    const help = isGiven(found) ? 'The first bursts are shaded.' : `Nothing is shaded: ${reasonOf(found)}.`;
    const y = { title: gaps ? 'arrivals a second' : describeQuantity(quantity), log: false };
    const spans = isGiven(found)
      ? found.spans.map(([from, to]): [number, number] => [from * x.factor, to * x.factor])
      : [];
    const frame = { title: 'Timeline', help, x, y, spans };
    const path = overlay(series.slice(0, 1), (result) => (isGiven(result) ? result.timeline : result), frame);
    const pick = (result: Result) => {
      const each = foundIn(result);
      return isGiven(each) ? each.figures[density].density : each;
    };
    return [
      { ...path, lines: path.lines.map((line) => ({ ...line, width: 1 })) },
      overlay(series, pick, {
        title: 'Density',
        help: 'How the chosen figure varies from one couple to the next.',
        x: { title: `${NAMES[density]} (${unitOf(density, quantity)})`, log },
        y: { title: 'density', log },
      }),
    ];
  }, [series, own, quantity, gaps, density]);

  if (!isGiven(own)) return <p className="card plot-empty">Bursts are not available: {own.reason}.</p>;
  const { mean } = sections.distribution;
  const meanGap = gaps ? mean : 1 / mean;
  const maig = settings.maig ?? own.maig;
  const unit = gaps ? 's' : 'slots';
  const rows = rowsOf(quantity);
  return (
    <>
      <div className="toolbar">
        <InputControl
          optional
          roomy
          layout="tool"
          {...boundTo('maig', maig)}
          caption={`${BURSTINESS_INPUTS.maig.label} (${unit})`}
          help="The maximum allowed intercar gap: a longer gap ends a burst"
          digits={4}
          slider={{ unit, scale: 'log', range: [meanGap / 20, meanGap * 20] }}
        >
          <small>
            active above {formatNumber(1 / maig)} {gaps ? 'arrivals a second' : describeQuantity(quantity)}
          </small>
        </InputControl>
        <span className="spacer" />
        <InputControl
          layout="tool"
          {...boundTo('rule', settings.rule ?? 'length')}
          onChange={(rule) =>
            editSettings({ rule: rule === 'length' ? undefined : rule, minimum: undefined })
          }
        >
          <InputControl
            optional
            roomy
            {...boundTo('minimum', settings.minimum ?? own.minimum)}
            digits={4}
            unit={unitOf(settings.rule === 'cells' ? 'da' : 'L', quantity)}
          />
        </InputControl>
        {own.cellStream && <InputControl {...boundTo('firstCell', settings.firstCell)} />}
      </div>
      <div className="section-grid two bursts">
        <Chart figure={timeline} className="full" />
        <FigureTable
          title="Bursts and silences"
          help="Means over couples of a burst and the silence after it."
          className="tall"
          series={series}
          rows={rows.figures}
        />
        <Chart figure={densities}>
          <Select
            label="Figure"
            value={density}
            options={BURST_FIGURES.map((value) => ({ value, label: `${value}: ${NAMES[value]}` }))}
            onChange={(value) => editView({ burstDensity: value })}
          />
        </Chart>
        <FigureTable title="Packet trains" className="fitted" series={series} rows={rows.trains} />
      </div>
    </>
  );
}
