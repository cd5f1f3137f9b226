import { countOf, formatDuration, formatNumber, formatPercent } from '../../core/base/format.ts';
import type { TrainFigures } from '../../core/measure/burstiness/pair-trains.ts';
import { isGiven } from '../../core/measure/burstiness/traffic-forms.ts';
import { InputControl } from '../controls/input-control.tsx';
import { Table } from '../controls/table.tsx';
import { HelpLink } from '../help/help-link.tsx';
import { FitSource } from './fit-source.tsx';
import { boundTo, type SectionProps } from './section-series.ts';

const HEADINGS = [
  'Arrivals',
  'Trains',
  'Arrivals in a train',
  'In a row one way',
  'Gap inside a train',
  'Gap between trains',
];

const cellsOf = ({ arrivals, trains, cars, trailer, intercar, intertrain }: TrainFigures) => [
  ...[arrivals, trains, cars, trailer].map((figure) => formatNumber(figure)),
  ...[intercar, intertrain].map((gap) => (gap === null ? 'none' : formatDuration(gap))),
];

/** The trains that each pair of nodes sends, for a trace with addresses. */
export function PairTrains({ reference, settings }: Omit<SectionProps, 'section'>) {
  const { pairTrains: found, quantity } = reference;
  if (!isGiven(found)) return <p className="help">Not available: {found.reason}.</p>;
  const { gap, pairs, cars, samePair, samePairByChance, unaddressed, busiest } = found;
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- It can scroll, which takes the focus.
    <section className="card sheet pair-trains" aria-label="Trains by node pair" tabIndex={0}>
      <h2>
        Two nodes exchange {formatNumber(cars)} {quantity.noun ?? 'arrivals'} at a go, on average
      </h2>
      <p className="help">
        A train is what two nodes send each other, either way, until they pause.{' '}
        {pairs > 1 &&
          `The next arrival is from the same pair ${formatPercent(samePair)} of the time, where a random order would give ${formatPercent(samePairByChance)}. `}
        {unaddressed > 0 && `Left out: ${countOf(unaddressed, 'arrival')} with no address. `}
        <HelpLink topic="measures#trains-by-node-pair" label="How trains are measured" />
      </p>
      <div className="toolbar">
        <InputControl optional roomy layout="tool" {...boundTo('trainGap', settings.trainGap ?? gap)} />
      </div>
      <Table
        corner="Pair of nodes"
        head={[null, ...HEADINGS]}
        rows={[
          ...(pairs > 1 ? [[`All ${countOf(pairs, 'pair')}`, ...cellsOf(found)]] : []),
          ...busiest.map((pair) => [pair.nodes.join(' and '), ...cellsOf(pair)]),
        ]}
      />
      <FitSource label="Fit a model of these trains" family="trains" fitter="pairs" quantity={quantity} />
    </section>
  );
}
