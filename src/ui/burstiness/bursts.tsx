import { useMemo } from 'react';
import { formatDuration, formatFixed, formatNumber } from '../../core/base/format.ts';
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
import { FitSource } from './fit-source.tsx';
import { More } from './more.tsx';
import { PairTrains } from './pair-trains.tsx';
import {
  boundTo,
  lengthAxis,
  overlay,
  reasonOf,
  useSectionSeries,
  type SectionProps,
} from './section-series.ts';

const NAMES: Record<BurstFigure, string> = {
  L: 'Length of a burst',
  I: 'Length of a silence',
  Aa: 'Rate in a burst',
  As: 'Rate in a silence',
  B: 'Share of the time in a burst',
  R: 'Rate over a burst and its silence',
  D: 'Rate that the traffic itself meets',
  da: 'Amount in a burst',
  ds: 'Amount in a silence',
};
const topic = 'measures#bursts-and-silences';
const isLength = (figure: BurstFigure) => figure === 'L' || figure === 'I';
/** The seconds in one unit of a burst's length; null where they are unknown. */
const stepOf = ({ of, slot }: Quantity) => (of === 'gaps' ? 1 : slot);

type Result = OrReason<BurstAnalysis>;
const foundIn = (result: Result): OrReason<Found> => (isGiven(result) ? result.found : result);

function unitOf(figure: BurstFigure, quantity: Quantity): string {
  const { of, unit, noun = 'arrivals' } = quantity;
  if (isLength(figure)) return of === 'gaps' ? 's' : 'slots';
  if (figure === 'B') return '0 to 1';
  if (figure === 'da' || figure === 'ds') return of === 'gaps' || of === 'count' ? noun : unit || 'units';
  return of === 'gaps' ? `${noun} a second` : describeQuantity(quantity);
}

const correlation = (rank: number | null) => (rank === null ? 'none' : formatFixed(rank, 2));

function rowsOf(quantity: Quantity): { figures: Row<Result>[]; trains: Row<Result>[] } {
  const row = (label: string, show: (found: Found) => string | number): Row<Result> => ({
    label,
    cell: (result) => cellOf(foundIn(result), show),
  });
  const step = stepOf(quantity);
  const time = (length: number) =>
    step === null ? `${formatNumber(length)} slots` : formatDuration(length * step);
  const counted = quantity.of === 'gaps' || quantity.of === 'count';
  return {
    figures: [
      row('Bursts found', ({ couples }) => couples),
      ...BURST_FIGURES.map((name) =>
        isLength(name)
          ? row(NAMES[name], ({ figures }) => time(figures[name].mean))
          : row(`${NAMES[name]} (${unitOf(name, quantity)})`, ({ figures }) => figures[name].mean),
      ),
      row('Mean rate that these averages imply', ({ derived }) => derived.rFromMeans),
      row('Rate in a burst, less that in a silence', ({ derived }) => derived.intensityGap),
      row('Amount in a typical burst, less that in a typical silence', ({ derived }) => derived.cellGap),
      row('Correlation of a burst with the next silence', ({ correlations }) =>
        correlation(correlations.burstSilence),
      ),
      row('Correlation of a silence with the next burst', ({ correlations }) =>
        correlation(correlations.silenceBurst),
      ),
    ],
    trains: [
      row(counted ? 'Arrivals in a train' : 'Units in a train', ({ trains }) => trains.cars),
      row(counted ? 'Gap between arrivals' : 'Gap between units', ({ trains }) => time(trains.intercar)),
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
    const x = lengthAxis('time', stepOf(quantity), 'slots', false);
    const found = foundIn(own);
    const log = isGiven(found) && found.figures[density].density.log;
    const help = isGiven(found)
      ? 'The start of the traffic, with each burst shaded.'
      : `Nothing is shaded: ${reasonOf(found)}.`;
    const y = { title: gaps ? 'arrivals a second' : describeQuantity(quantity), log: false };
    const spans = isGiven(found)
      ? found.spans.map(([from, to]): [number, number] => [from * x.factor, to * x.factor])
      : [];
    const frame = { title: 'The first bursts', help, topic, x, y, spans };
    const path = overlay(series.slice(0, 1), (result) => (isGiven(result) ? result.timeline : result), frame);
    const name = NAMES[density].toLowerCase();
    const across = isLength(density)
      ? lengthAxis(name, stepOf(quantity), 'slots', log)
      : { title: `${name} (${unitOf(density, quantity)})`, log, factor: 1 };
    const pick = (result: Result) => {
      const each = foundIn(result);
      if (!isGiven(each)) return each;
      const plot = each.figures[density].density;
      return { ...plot, y: plot.y.map((height) => height / across.factor) };
    };
    return [
      { ...path, lines: path.lines.map((line) => ({ ...line, width: 1 })) },
      overlay(series, pick, {
        title: 'How bursts vary',
        topic,
        help: 'Higher means more common. A silence is the time between two bursts.',
        x: across,
        y: { title: 'density', log },
      }),
    ];
  }, [series, own, quantity, gaps, density]);

  if (!isGiven(own)) return null;
  const { mean } = sections.distribution;
  const meanGap = gaps ? mean : 1 / mean;
  const maig = settings.maig ?? own.maig;
  const unit = gaps ? 's' : 'slots';
  const rows = rowsOf(quantity);
  const ruleGiven = [settings.maig, settings.rule, settings.minimum, settings.firstCell].some(
    (each) => each !== undefined,
  );
  return (
    <>
      <div className="section-grid two">
        <Chart figure={timeline} />
        <Chart figure={densities}>
          <Select
            label="Figure"
            value={density}
            options={BURST_FIGURES.map((value) => ({ value, label: NAMES[value] }))}
            onChange={(value) => editView({ burstDensity: value })}
          />
        </Chart>
      </div>
      <More title="what counts as a burst" startsOpen={ruleGiven}>
        <div className="toolbar">
          <InputControl
            optional
            roomy
            layout="tool"
            {...boundTo('maig', maig)}
            caption={`${BURSTINESS_INPUTS.maig.label} (${unit})`}
            help="A burst goes on while arrivals, or units of traffic, come closer together than this"
            digits={4}
            slider={{ unit, scale: 'log', range: [meanGap / 20, meanGap * 20] }}
          >
            <small>
              so a burst is above {formatNumber(1 / maig)}{' '}
              {gaps ? 'arrivals a second' : describeQuantity(quantity)}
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
      </More>
      <More title="every figure of the bursts">
        <div className="section-grid two">
          <FigureTable
            title="Bursts and silences"
            help="Averages over each burst and the silence after it."
            series={series}
            rows={rows.figures}
          />
          <FigureTable
            title="Packet trains"
            help="The same bursts, each seen as a train of close arrivals."
            series={series}
            rows={rows.trains}
          />
        </div>
      </More>
      {reference.modelId === null && (
        <>
          <More title="a source with these bursts">
            <section className="card sheet" aria-label="A source with these bursts">
              <FitSource label="Fit a two-state source" family="mmbbp" fitter="bursts" quantity={quantity} />
              <FitSource label="Fit an on-off source" family="on-off" fitter="periods" quantity={quantity} />
            </section>
          </More>
          <More title="trains by node pair" startsOpen={settings.trainGap !== undefined}>
            <PairTrains reference={reference} settings={settings} />
          </More>
        </>
      )}
    </>
  );
}
